#!/usr/bin/env bash
# Makes the recordings in this folder with ffmpeg and flac: 0.6 s of 440 Hz on the left and 1000 Hz on the right.
set -euo pipefail
cd "$(dirname "$0")"

encode() {
  local rate=$1 name=$2
  shift 2
  ffmpeg -v error -y -f lavfi -i "aevalsrc=0.5*sin(2*PI*440*t)|0.25*sin(2*PI*1000*t):s=$rate" \
    -af "atrim=end=0.6,apad=pad_dur=${silence:-0}" -bitexact "$@" "$name"
}

# Silence makes the last frames a few bytes long.
silence=0.4 encode 8000 tones-16.flac -sample_fmt s16
encode 8000 tones-24.flac -sample_fmt s32
encode 16000 tones.ogg -q:a 8 -page_duration 100000
encode 48000 tones.opus -b:a 96k -page_duration 100000
encode 16000 tones.mp3 -b:a 64k
encode 16000 tones-uncounted.mp3 -b:a 64k -ac 1 -write_xing 0
# Each channel is a stream of its own, with three frames to a packet.
encode 48000 tones-streams.opus -b:a 128k -mapping_family 255 -frame_duration 60
encode 8000 tones-flac.oga -sample_fmt s16 -page_duration 100000 -frame_size 512
encode 48000 tones-opus.webm -b:a 96k -cluster_time_limit 200
encode 48000 tones-live.webm -b:a 96k -cluster_time_limit 200 -live 1
encode 16000 tones-vorbis.webm -c:a libvorbis -q:a 8
encode 4000 tones-pcm.mka -c:a pcm_s16le
encode 48000 tones-opus.mp4 -c:a libopus -b:a 96k -movflags faststart
encode 48000 tones-fragments.mp4 -c:a libopus -b:a 96k -movflags empty_moov+default_base_moof -frag_duration 200000
encode 4000 tones-pcm.mov -c:a pcm_s24be

# ffmpeg writes no 32-bit FLAC, and the reference encoder makes other choices of predictor.
encode 4000 wide.wav -c:a pcm_s32le
flac --silent --force --best --no-padding --no-seektable --blocksize 576 --delete-input-file wide.wav -o tones-32.flac

# 5.1, with a tone of 50 Hz in the LFE channel, and from left to surround right 300, 400, 500, 600 and 700 Hz.
surround() {
  local name=$1 tones='' hertz
  shift
  for hertz in 300 400 500 50 600 700; do tones+="0.25*sin(2*PI*$hertz*t)|"; done
  ffmpeg -v error -y -f lavfi -i "aevalsrc=${tones%|}:c=5.1:s=8000:d=0.3" -bitexact "$@" "$name"
}
surround surround.opus -b:a 160k
surround surround.ogg -q:a 5
surround surround.flac -sample_fmt s16
surround surround.m4a -b:a 128k

# AAC, which the command gives to ffmpeg and a page to the browser.
encode 16000 tones.m4a -b:a 64k -movflags faststart
encode 16000 tones.aac -b:a 64k

# Only a newer ffmpeg states the encoder's delay in these. They were made with version 9.
encode 16000 tones-aac.mka -c:a aac -b:a 128k
encode 16000 tones-mp3.mka -c:a libmp3lame -b:a 64k

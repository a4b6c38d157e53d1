#!/usr/bin/env bash
# Makes the recordings in this folder with ffmpeg: 0.6 s of 440 Hz on the left and 1000 Hz on the right.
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

import { refuseInput } from '../../config/check.js';
import { type AudioBlock, type AudioFile, rejectDamaged } from './audio-file.js';
import { startOfAudio } from './tags.js';
import { decodeWav } from './wav.js';

/** The format is told by the content. A decoder is loaded only when a file needs it. */
async function openDecoder(file: AudioFile): Promise<Iterable<AudioBlock> | AsyncIterable<AudioBlock>> {
  if (file.size === 0) refuseInput('The file is empty. Fetch it again, or leave it out.');
  if (/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(file.read(0, 12).toString('latin1'))) return decodeWav(file);
  if (file.hasText(0, 'OggS')) return (await import('./ogg.js')).decodeOgg(file);
  const start = startOfAudio(file);
  if (file.hasText(start, 'fLaC')) return (await import('./flac.js')).decodeFlac(file, start);
  if (start > 0 || file.hasText(0, '\xff') || file.path.toLowerCase().endsWith('.mp3')) {
    return (await import('./mp3.js')).decodeMp3(file, start);
  }
  refuseInput('The file is not WAV, FLAC, Ogg or MP3. Convert it to one of those.');
}

function mixDown(channels: Float32Array[]): Float32Array {
  const [mix, ...others] = channels as [Float32Array, ...Float32Array[]];
  if (others.length === 0) return mix;
  for (const samples of others) for (let at = 0; at < mix.length; at++) mix[at]! += samples[at]!;
  for (let at = 0; at < mix.length; at++) mix[at]! /= channels.length;
  return mix;
}

/** A file's samples, block by block: the mean of its channels, or the one `channel`. There is at least one block. */
export async function* decodeMono(
  file: AudioFile,
  channel?: number,
): AsyncGenerator<{ samples: Float32Array; rate: number }> {
  let rate: number | undefined;
  for await (const { channelData, sampleRate } of await openDecoder(file)) {
    if (!channelData[0]?.length) continue;
    rate ??= sampleRate;
    if (sampleRate !== rate) rejectDamaged('its sample rate changes part-way');
    const samples = channel === undefined ? mixDown(channelData) : channelData[channel];
    if (!samples) refuseInput(`The file has no channel ${channel}. Use --channel ${channelData.length - 1} or lower.`);
    yield { samples, rate };
  }
  if (rate === undefined) refuseInput('The file holds no samples. Leave it out.');
}

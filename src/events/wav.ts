import { assertValid, describe, integer, isA, refuseInput } from '../config/check.js';

const HEADER_BYTES = 44;
const SAMPLE_BYTES = 2;
const FULL_SCALE = 32768;
/** A WAV file states its size in 32 bits. */
const MAX_SAMPLES = 2 ** 31 - HEADER_BYTES;

/**
 * A mono 16-bit WAV file of samples in ±1, at `sampleRate` Hz. Samples past ±1 are clipped.
 *
 * @example
 * await fetch('/transcribe', { method: 'POST', body: toWav(samples, sampleRate) });
 */
export function toWav(samples: Float32Array, sampleRate: number): Blob {
  if (!isA('Float32Array', samples)) {
    refuseInput(`samples is ${describe(samples)}. Pass a Float32Array of mono audio in ±1.`);
  }
  if (samples.length > MAX_SAMPLES) {
    refuseInput(`${samples.length} samples are more than a WAV file's ${MAX_SAMPLES}. Save them in parts.`);
  }
  assertValid(sampleRate, 'sampleRate', integer(1000, 768000));
  return new Blob([writeHeader(samples.length, sampleRate), writeSamples(samples)], { type: 'audio/wav' });
}

function writeHeader(sampleCount: number, sampleRate: number): ArrayBuffer {
  const header = new ArrayBuffer(HEADER_BYTES);
  const view = new DataView(header);
  const writeTag = (at: number, tag: string): unknown => new TextEncoder().encodeInto(tag, new Uint8Array(header, at));
  const dataBytes = sampleCount * SAMPLE_BYTES;

  writeTag(0, 'RIFF');
  view.setUint32(4, HEADER_BYTES - 8 + dataBytes, true);
  writeTag(8, 'WAVE');
  writeTag(12, 'fmt ');
  view.setUint32(16, 16, true); // The size of the format's fields
  view.setUint16(20, 1, true); // Integer PCM
  view.setUint16(22, 1, true); // Channels
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * SAMPLE_BYTES, true);
  view.setUint16(32, SAMPLE_BYTES, true);
  view.setUint16(34, 8 * SAMPLE_BYTES, true);
  writeTag(36, 'data');
  view.setUint32(40, dataBytes, true);
  return header;
}

function writeSamples(samples: Float32Array): ArrayBuffer {
  const data = new ArrayBuffer(samples.length * SAMPLE_BYTES);
  const view = new DataView(data);
  for (let at = 0; at < samples.length; at++) {
    const sample = samples[at]!;
    if (!Number.isFinite(sample)) refuseInput(`samples[${at}] is ${sample}. Pass finite samples in ±1.`);
    const level = Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, Math.round(sample * FULL_SCALE)));
    view.setInt16(at * SAMPLE_BYTES, level, true);
  }
  return data;
}

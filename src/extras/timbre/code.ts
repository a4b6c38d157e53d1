import { assertValid, describe, isA, number, refuseInput } from '../../config/check.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { checkMatrix, checkNotNegative, frameOf } from '../invert/matrices.js';
import { checkFrameCount, checkNote } from './notes.js';

/** A sound taken apart into pitch, timbre and volume. */
export interface TimbreCode {
  /** Its MIDI number, with a fraction. */
  note: number;
  /** The timbre of each frame, as a point in the VAE's latent space. */
  latent: FeatureMatrix;
  /** The volume of each frame. */
  totalAmplitude: FeatureMatrix;
  /** Names the VAE that made it. To any other, `latent` would mean something else. */
  vaeChecksum: number;
}

/** The VAE that a code must have come from. */
export interface LatentSpace {
  latents: number;
  vaeChecksum: number;
}

/** Without `space`, a code of any VAE will do. */
export function checkCode(code: TimbreCode, path: string, space?: LatentSpace): void {
  if (!isA('Object', code)) refuseInput(`${path} is ${describe(code)}. Pass a result of encodeTimbre.`);
  const { note, latent, totalAmplitude, vaeChecksum } = code;
  if (!Number.isInteger(vaeChecksum)) {
    refuseInput(`${path}.vaeChecksum is ${describe(vaeChecksum)}. Keep the one that encodeTimbre gave.`);
  }
  if (space && vaeChecksum !== space.vaeChecksum) {
    refuseInput(`${path} comes from another VAE. Pass the same vae to every call of encodeTimbre and renderTimbre.`);
  }
  checkMatrix(latent, `${path}.latent`, space?.latents ?? latent?.shape?.[1]);
  checkMatrix(totalAmplitude, `${path}.totalAmplitude`, 1);
  checkNotNegative(totalAmplitude, `${path}.totalAmplitude`, 'Pass amplitudes, not decibels.');
  assertValid(note, `${path}.note`, checkNote);
  const [frames] = latent.shape;
  if (frames === 0 || frames !== totalAmplitude.shape[0]) {
    const counts = `${path}.latent has ${frames} frames, and ${path}.totalAmplitude ${totalAmplitude.shape[0]}`;
    refuseInput(`${counts}. They need the same number, and at least one.`);
  }
  checkFrameCount(frames);
}

/** Reads a code at any frame. Past its end it is silent, and keeps its last timbre. */
function readerOf({ latent, totalAmplitude }: TimbreCode) {
  const peak = totalAmplitude.data.reduce((most, volume) => Math.max(most, volume)) || 1;
  return (frame: number) => {
    const volume = totalAmplitude.data[frame] ?? 0;
    return { volume, presence: volume / peak, latent: frameOf(latent, Math.min(frame, latent.shape[0] - 1)) };
  };
}

const between = (from: number, to: number, amount: number): number => (1 - amount) * from + amount * to;

/**
 * A sound between two others: `first` at an `amount` of 0, and `second` at 1. It is as long as the longer one.
 * Frames are paired from the start, so both sounds should begin with their attack.
 *
 * @example
 * const { samples } = renderTimbre(mixTimbres(flute, cello, 0.5), { note: 64 });
 */
export function mixTimbres(first: TimbreCode, second: TimbreCode, amount: number): TimbreCode {
  checkCode(first, 'first');
  const { vaeChecksum } = first;
  const [, width] = first.latent.shape;
  checkCode(second, 'second', { latents: width, vaeChecksum });
  assertValid(amount, 'amount', number(0, 1));

  const frames = Math.max(first.latent.shape[0], second.latent.shape[0]);
  const latents = new Float32Array(frames * width);
  const volumes = new Float32Array(frames);
  const readFirst = readerOf(first);
  const readSecond = readerOf(second);
  for (let frame = 0; frame < frames; frame++) {
    const from = readFirst(frame);
    const to = readSecond(frame);
    // A sound that has died away has the timbre of its room, so each counts by how much of it is left.
    const presence = between(from.presence, to.presence, amount);
    const share = presence > 0 ? (amount * to.presence) / presence : amount;
    const latent = from.latent.map((value, at) => between(value, to.latent[at]!, share));
    latents.set(latent, frame * width);
    volumes[frame] = between(from.volume, to.volume, amount);
  }
  return {
    note: between(first.note, second.note, amount),
    latent: { data: latents, shape: [frames, width] },
    totalAmplitude: { data: volumes, shape: [frames, 1] },
    vaeChecksum,
  };
}

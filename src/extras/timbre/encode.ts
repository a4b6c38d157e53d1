import { anything, assertValid, fields, refuseInput } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import type { FeatureMatrix } from '../../features/frame.js';
import { bundledVae } from './bundled-vae.js';
import type { TimbreCode } from './code.js';
import { findNote } from './find-note.js';
import { openVae } from './load-timbre-model.js';
import type { TimbreVaeModel } from './model.js';
import { analyzeNote, checkFrameCount, checkNote, checkNoteInRange, checkSound } from './notes.js';
import { createVoice, loudnessOf } from './voice.js';
import { checksumOf } from './weights.js';

/** The options of `encodeTimbre`. */
export interface EncodeTimbreOptions {
  /** The MIDI number of the sound's note: 60 is middle C. Default: measured from the sound. */
  note?: number;
  /** From `fitTimbreVae`. Default: the bundled one, for notes 36 to 84. */
  vae?: TimbreVaeModel;
}

/**
 * Takes a recording of one note apart into its pitch, its timbre and its volume. `samples` are mono, in ±1, and
 * `inputRate` is in Hz.
 *
 * @example
 * const flute = encodeTimbre(samples, 48000);
 * const fifthUp = renderTimbre(flute, { note: flute.note + 7 });
 */
export function encodeTimbre(samples: Float32Array, inputRate: number, options: EncodeTimbreOptions = {}): TimbreCode {
  checkSound(samples, 'samples');
  assertValid(inputRate, 'inputRate', checkRate);
  assertValid(options, '', fields<EncodeTimbreOptions>({ note: checkNote, vae: anything }));
  const { vae = bundledVae } = options;
  const { model, frontEnd, network } = openVae(vae);
  const { timbreMfcc, totalAmplitude } = analyzeNote(samples, inputRate, model.config);
  const [frames] = timbreMfcc.shape;
  checkFrameCount(frames);

  const note = options.note ?? findNote(samples, inputRate);
  if (note === undefined) refuseInput('The sound has no steady pitch. Use one held note, or name its note.');
  checkNoteInRange(note, model);
  const data = network.encode({ voice: createVoice(frontEnd, note), loudness: loudnessOf(frontEnd, timbreMfcc.data) });
  const latent: FeatureMatrix = { data, shape: [frames, model.latents] };
  return { note, latent, totalAmplitude, vaeChecksum: checksumOf(model.weights) };
}

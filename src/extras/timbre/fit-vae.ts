import { fields, integer, number, refuse } from '../../config/check.js';
import { seededRandom } from '../../random.js';
import { createPace } from '../learn/pace.js';
import { joinRows } from '../nn/rows.js';
import { completeConfig } from './config.js';
import { FrontEnd } from './front-end.js';
import { MAX_LATENTS, type TimbreVaeModel } from './model.js';
import { analyzeNote, checkNoteClips, type NoteClip, noteRangeOf } from './notes.js';
import { fitChecks, pickOne, prepareEach, type TimbreFitOptions, train } from './training.js';
import { Vae } from './vae.js';
import { createVoice, loudnessOf, type VaeFrames, type Voice } from './voice.js';
import { storeWeights } from './weights.js';

/** The options of `fitTimbreVae`. */
export interface FitTimbreVaeOptions extends TimbreFitOptions {
  /** Numbers that describe a frame's timbre. Default 8. */
  latents?: number;
  /** The weight of the prior in the loss. More gives smoother blends, and less a closer likeness. Default 0.002. */
  beta?: number;
}

/** A note's frames are much alike, so a batch takes few from each. */
const FRAMES_PER_NOTE = 4;
/** Frames more than 30 dB under the loudest are left out: they are mostly the room. */
const LEAST_VOLUME = 0.03;

interface VaeExample {
  voice: Voice;
  frames: Float32Array[];
}

function prepareExample(frontEnd: FrontEnd, { samples, note }: NoteClip, inputRate: number): VaeExample {
  const { bands, config } = frontEnd;
  const { timbreMfcc, totalAmplitude } = analyzeNote(samples, inputRate, config);
  const loudness = loudnessOf(frontEnd, timbreMfcc.data);
  const peak = totalAmplitude.data.reduce((most, volume) => Math.max(most, volume));
  const frames = Array.from(totalAmplitude.data, (_, frame) => loudness.subarray(frame * bands, (frame + 1) * bands));
  return {
    voice: createVoice(frontEnd, note),
    frames: frames.filter((_, frame) => totalAmplitude.data[frame]! >= LEAST_VOLUME * peak),
  };
}

function pickFrames(examples: readonly VaeExample[], random: () => number): VaeFrames {
  const { voice, frames } = pickOne(examples, random);
  return { voice, loudness: joinRows(Array.from({ length: FRAMES_PER_NOTE }, () => pickOne(frames, random))) };
}

/**
 * Trains a variational autoencoder for `encodeTimbre` and `renderTimbre` on your own notes.
 *
 * @example
 * const vae = await fitTimbreVae(notes, { inputRate: 48000, steps: 4000 });
 */
export async function fitTimbreVae(notes: readonly NoteClip[], options: FitTimbreVaeOptions): Promise<TimbreVaeModel> {
  checkNoteClips(notes);
  const checks = { ...fitChecks, latents: integer(1, MAX_LATENTS), beta: number(0, 100) };
  fields<FitTimbreVaeOptions>(checks, ['inputRate'])(options, '');
  const { inputRate, latents = 8, beta = 0.002, batchSize = 32, seed = 0 } = options;
  const units = [...(options.units ?? [128, 128])];
  const config = completeConfig(options.config);
  if (config.mfcc.count < config.mel.bands) {
    refuse(`config.mfcc.count is ${config.mfcc.count}, but the VAE needs one for each band. Remove config.mfcc.`);
  }
  const frontEnd = new FrontEnd(config);
  const pace = createPace(options.signal);
  const examples = await prepareEach(notes, (clip) => prepareExample(frontEnd, clip, inputRate), options, pace);

  const random = seededRandom(seed);
  const vae = new Vae(frontEnd.bands, { units, latents }, random);
  const learnBatch = (): number => {
    const batch = Array.from({ length: batchSize }, () => pickFrames(examples, random));
    return vae.learn(batch, beta, random);
  };
  await train(vae.parameters, learnBatch, options, pace);

  const weights = storeWeights(vae.parameters);
  return { version: 1, kind: 'timbreVae', config, noteRange: noteRangeOf(notes), latents, units, weights };
}

import { fields, oneOf } from '../../config/check.js';
import { seededRandom } from '../../random.js';
import { createPace } from '../learn/pace.js';
import { meanSquaredError } from '../nn/losses.js';
import { joinRows } from '../nn/rows.js';
import { arseLoss } from './arse-loss.js';
import { completeConfig } from './config.js';
import { BLOCK_FRAMES, Decoder } from './decoder.js';
import { type DecoderFrames, prepareFrames, sliceFrames } from './decoder-frames.js';
import { FrontEnd } from './front-end.js';
import { FORMS, NETWORKS, type TimbreDecoderModel } from './model.js';
import { analyzeNote, checkNoteClips, type NoteClip, noteRangeOf } from './notes.js';
import { fitChecks, LEARNING_RATE, pickOne, prepareEach, type TimbreFitOptions, train } from './training.js';
import { storeWeights } from './weights.js';

/** The options of `fitTimbreDecoder`. */
export interface FitTimbreDecoderOptions extends TimbreFitOptions {
  /** Default 'mlp'. */
  network?: TimbreDecoderModel['network'];
  /** A 'mask' is trained on the ARSE in dB, and the 'direct' form on the mean squared error. Default 'mask'. */
  form?: TimbreDecoderModel['form'];
}

/** A network that reads one frame at a time learns more from many short excerpts than from a few long ones. */
const FRAMEWISE_EXCERPT_FRAMES = 8;
const BATCH_FRAMES = 256;
/** The direct MLP has thousands of inputs that move together. At the usual rate it diverges, and learns nothing. */
const DIRECT_MLP_LEARNING_RATE = 0.0003;

interface DecoderExample extends DecoderFrames {
  /** The true amplitudes, in the clip's unit. */
  target: Float32Array;
}

function prepareExample(frontEnd: FrontEnd, { samples, note }: NoteClip, inputRate: number): DecoderExample {
  const analysis = analyzeNote(samples, inputRate, frontEnd.config);
  const frames = prepareFrames(frontEnd, analysis, note);
  return { ...frames, target: analysis.magnitude.data.map((amplitude) => amplitude / frames.unit) };
}

function pickExcerpt(
  examples: readonly DecoderExample[],
  frames: number,
  random: () => number,
): { clip: DecoderExample; first: number } {
  const clip = pickOne(examples, random);
  const starts = Math.max(1, clip.volumes.length - frames + 1);
  return { clip, first: Math.floor(random() * starts) };
}

/**
 * Trains a decoder for `decodeTimbre` on your own notes (Kawaguchi and Kitamura, 2023).
 *
 * @example
 * const decoder = await fitTimbreDecoder([{ samples, note: 60 }], { inputRate: 48000, network: 'bilstm' });
 */
export async function fitTimbreDecoder(
  notes: readonly NoteClip[],
  options: FitTimbreDecoderOptions,
): Promise<TimbreDecoderModel> {
  checkNoteClips(notes);
  const checks = { ...fitChecks, network: oneOf(...NETWORKS), form: oneOf(...FORMS) };
  fields<FitTimbreDecoderOptions>(checks, ['inputRate'])(options, '');
  const { inputRate, network = 'mlp', form = 'mask', seed = 0 } = options;
  const frames = network === 'mlp' && form === 'mask' ? FRAMEWISE_EXCERPT_FRAMES : BLOCK_FRAMES;
  const { batchSize = BATCH_FRAMES / frames } = options;
  const defaultRate = network === 'mlp' && form === 'direct' ? DIRECT_MLP_LEARNING_RATE : LEARNING_RATE;
  const { learningRate = defaultRate } = options;
  const units = [...(options.units ?? (network === 'mlp' ? [128, 128] : [64, 64]))];
  const config = completeConfig(options.config);
  const frontEnd = new FrontEnd(config);
  const pace = createPace(options.signal);
  const examples = await prepareEach(notes, (clip) => prepareExample(frontEnd, clip, inputRate), options, pace);

  const random = seededRandom(seed);
  const decoder = new Decoder(frontEnd, { network, form, units }, random);
  decoder.centreOn(examples);
  const lossOf = form === 'mask' ? arseLoss : meanSquaredError;
  const learnBatch = (): number => {
    const excerpts = Array.from({ length: batchSize }, () => pickExcerpt(examples, frames, random));
    const targets = excerpts.map(({ clip, first }) => sliceFrames(clip.target, frontEnd.bins, first, frames));
    const pass = decoder.forward(excerpts, frames);
    const loss = lossOf(pass.output.data, joinRows(targets), batchSize);
    pass.backward(loss.gradient);
    return loss.value;
  };
  await train(decoder.parameters, learnBatch, { ...options, learningRate }, pace);

  const weights = storeWeights(decoder.parameters);
  return { version: 1, kind: 'timbreDecoder', config, noteRange: noteRangeOf(notes), network, form, units, weights };
}

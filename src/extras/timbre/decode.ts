import { anything, assertValid, fields, refuseInput } from '../../config/check.js';
import type { FeatureMatrix, StreamInfo } from '../../features/frame.js';
import { checkTimbre, type Timbre } from '../invert/timbre.js';
import { bundledDecoder } from './bundled-decoder.js';
import type { TimbreConfig } from './config.js';
import { prepareFrames } from './decoder-frames.js';
import { openDecoder } from './load-timbre-model.js';
import type { TimbreDecoderModel } from './model.js';
import { checkFrameCount, checkNote, checkNoteInRange } from './notes.js';

/** The options of `decodeTimbre`. */
export interface DecodeTimbreOptions {
  /** The MIDI number of the note that was analysed: 60 is middle C. It may have a fraction. */
  note: number;
  /** From `fitTimbreDecoder`. Default: the bundled one, for notes 36 to 84 under `timbreConfig`. */
  decoder?: TimbreDecoderModel;
}

/** A result of `analyze` shows its rate and hop, and so gives most wrong configs away. */
function checkFraming(info: StreamInfo | undefined, { sampleRate, stft }: TimbreConfig): void {
  if (!info) return;
  const hopSize = Math.round(info.hopDuration * info.sampleRate);
  if (info.sampleRate === sampleRate && hopSize === stft.hopSize) return;
  refuseInput(
    `The analysis is at ${info.sampleRate} Hz with a hop of ${hopSize}, but the decoder needs ${sampleRate} Hz and ` +
      `${stft.hopSize}. Analyse with timbreConfig, or with your own decoder's config.`,
  );
}

/**
 * Predicts the feature `magnitude` of one note from its `timbreMfcc` and `totalAmplitude`, with a trained network
 * (Kawaguchi and Kitamura, 2023).
 *
 * @example
 * const analysis = analyze(samples, 48000, { features: ['timbreMfcc', 'totalAmplitude'], config: timbreConfig });
 * const magnitude = decodeTimbre(analysis, { note: 60 });
 */
export function decodeTimbre(analysis: Timbre, options: DecodeTimbreOptions): FeatureMatrix {
  assertValid(options, '', fields<DecodeTimbreOptions>({ note: checkNote, decoder: anything }, ['note']));
  const { note, decoder = bundledDecoder } = options;
  const { model, frontEnd, network } = openDecoder(decoder);
  checkNoteInRange(note, model);
  checkTimbre(analysis, model.config.mfcc.count);
  checkFraming((analysis as { info?: StreamInfo }).info, model.config);
  const [frames] = analysis.timbreMfcc.shape;
  checkFrameCount(frames);
  return { data: network.decode(prepareFrames(frontEnd, analysis, note)), shape: [frames, frontEnd.bins] };
}

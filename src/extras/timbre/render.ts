import { anything, assertValid, fields, refuse } from '../../config/check.js';
import type { FeatureMatrix } from '../../features/frame.js';
import type { OwnedFloats } from '../../owned-floats.js';
import { bundledDecoder } from './bundled-decoder.js';
import { bundledVae } from './bundled-vae.js';
import { checkCode, type TimbreCode } from './code.js';
import type { TimbreConfig } from './config.js';
import { prepareFrames } from './decoder-frames.js';
import { openDecoder, openVae } from './load-timbre-model.js';
import type { TimbreDecoderModel, TimbreVaeModel } from './model.js';
import { checkNote, checkNoteInRange } from './notes.js';
import { soundHarmonics } from './phases.js';
import { createVoice } from './voice.js';
import { checksumOf } from './weights.js';

/** The options of `renderTimbre`. */
export interface RenderTimbreOptions {
  /** The MIDI number to play: 60 is middle C. It may have a fraction. Default: the code's own. */
  note?: number;
  /** The one that made the code. Default: the bundled one, for notes 36 to 84. */
  vae?: TimbreVaeModel;
  /** From `fitTimbreDecoder`. Default: the bundled one, for notes 36 to 84. */
  decoder?: TimbreDecoderModel;
}

/** A note that was made from a code. */
export interface RenderedNote {
  /** Mono. They are not clipped, and may pass ±1. */
  samples: OwnedFloats;
  /** Hz, of the samples: that of the models' config. */
  sampleRate: number;
  /** The decoder's spectrogram, from which the samples were made. */
  magnitude: FeatureMatrix;
}

function checkSameBands(vae: TimbreConfig, decoder: TimbreConfig): void {
  const describeBands = ({ sampleRate, stft, mel }: TimbreConfig): string =>
    `${sampleRate} Hz, an FFT of ${stft.fftSize}, a hop of ${stft.hopSize} and ${mel.bands} bands`;
  if (describeBands(vae) === describeBands(decoder)) return;
  refuse(`The VAE has ${describeBands(vae)}, but the decoder ${describeBands(decoder)}. Train both with one config.`);
}

/**
 * Plays a code at any note: the VAE gives that note's MFCCs, and the decoder its spectrogram.
 *
 * @example
 * const { samples, sampleRate } = renderTimbre(encodeTimbre(recording, 48000), { note: 72 });
 */
export function renderTimbre(code: TimbreCode, options: RenderTimbreOptions = {}): RenderedNote {
  assertValid(options, '', fields<RenderTimbreOptions>({ note: checkNote, vae: anything, decoder: anything }));
  const { vae: storedVae = bundledVae, decoder: storedDecoder = bundledDecoder } = options;
  const vae = openVae(storedVae);
  const { model, frontEnd, network } = openDecoder(storedDecoder);
  checkSameBands(vae.model.config, model.config);
  checkCode(code, 'code', { latents: vae.model.latents, vaeChecksum: checksumOf(vae.model.weights) });
  const { note = code.note } = options;
  checkNoteInRange(note, vae.model);
  checkNoteInRange(note, model);

  const [frames] = code.latent.shape;
  const powers = vae.network.generate(code.latent.data, createVoice(frontEnd, note));
  const mfcc = frontEnd.mfccOf(frontEnd.toDecibels(powers));
  const timbreMfcc: FeatureMatrix = { data: mfcc, shape: [frames, model.config.mfcc.count] };
  const clip = prepareFrames(frontEnd, { timbreMfcc, totalAmplitude: code.totalAmplitude }, note);
  const magnitude: FeatureMatrix = { data: network.decode(clip), shape: [frames, frontEnd.bins] };
  return { samples: soundHarmonics(magnitude, frontEnd, note), sampleRate: model.config.sampleRate, magnitude };
}

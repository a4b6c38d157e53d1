import { expect } from 'vitest';
import { timbreConfig } from '../../../../src/extras/timbre/index.js';
import { analyze } from '../../../../src/index.js';
import { RATE } from '../../../support/notes.js';

export const analyse = (samples: Float32Array, config = timbreConfig) =>
  analyze(samples, RATE, { features: ['magnitude', 'timbreMfcc', 'totalAmplitude'], config });

export const refusal = (code: string, words: string) =>
  expect.objectContaining({ name: 'MelstreamError', code, message: expect.stringContaining(words) });

import { expect } from 'vitest';
import { analyze } from '../../../src/index.js';
import { timbreConfig } from '../../../src/timbre/index.js';
import { RATE } from '../../support/notes.js';

export const analyse = (samples: Float32Array, config = timbreConfig) =>
  analyze(samples, RATE, { features: ['magnitude', 'timbreMfcc', 'totalAmplitude'], config });

export const refusal = (code: string, words: string) =>
  expect.objectContaining({ name: 'MelstreamError', code, message: expect.stringContaining(words) });

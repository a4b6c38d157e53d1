// Makes harder material of an excerpt.

import { seededRandom } from '../../../../src/random.js';
import { colouredNoise, inRoom, withNoise } from '../conditions.js';
import { type Excerpt, resample } from './excerpts.js';

const ROOM = { decaySeconds: 0.6, echoDb: 3, cutoffHz: 120 };
const NOISE_CUTOFF_HZ = 1000;
const SIGNAL_TO_NOISE_DB = 20;
const SLOW_SPEED = 0.75;

/** Through a small speaker, in a room with noise. */
function room(excerpt: Excerpt): Excerpt {
  const { samples, rate } = excerpt;
  const random = seededRandom(1);
  const heard = inRoom(samples, rate, random, ROOM);
  const background = colouredNoise(samples.length, Math.exp((-2 * Math.PI * NOISE_CUTOFF_HZ) / rate), random);
  return { ...excerpt, samples: withNoise(heard, background, SIGNAL_TO_NOISE_DB, random) };
}

/** As on a slow tape, so only references that are times or tempi still hold. */
function slow(excerpt: Excerpt): Excerpt {
  const { samples, rate, reference } = excerpt;
  const factorOf = (kind?: string) => (kind === 'tempo' ? SLOW_SPEED : 1 / SLOW_SPEED);
  return {
    ...excerpt,
    samples: resample(samples, Math.round(SLOW_SPEED * rate), rate),
    reference: (kind) => reference(kind).map(([value]) => [`${Number(value) * factorOf(kind)}`]),
  };
}

export const CONDITIONS = { room, slow };
/** The tasks that `slow` suits. */
export const TIMED_TASKS = ['onsets', 'kicks', 'beats'];

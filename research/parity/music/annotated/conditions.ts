// Makes harder material of an excerpt.

import { noise } from '../../../../test/support/signals.js';
import { type Excerpt, resample } from './excerpts.js';

const REVERBERATION_SECONDS = 0.6;
/** The echoes of the room. No two have a common period. */
const ECHO_SECONDS = [0.0131, 0.0179, 0.0233, 0.0297, 0.0371, 0.0411, 0.0437, 0.0509];
const ECHO_GAIN = 0.25;
const SPEAKER_HZ = { lowest: 150, highest: 6000 };
const SIGNAL_TO_NOISE_DB = 20;
const SLOW_SPEED = 0.75;

function lowPass(samples: Float32Array, hz: number, rate: number): Float32Array {
  const share = 1 - Math.exp((-2 * Math.PI * hz) / rate);
  let level = 0;
  return samples.map((sample) => {
    level += share * (sample - level);
    return level;
  });
}

function reverberate(samples: Float32Array, rate: number): Float32Array {
  const output = samples.slice();
  for (const seconds of ECHO_SECONDS) {
    const delay = Math.round(seconds * rate);
    const feedback = 10 ** ((-3 * seconds) / REVERBERATION_SECONDS);
    const echo = new Float32Array(samples.length);
    for (let at = delay; at < samples.length; at++) {
      echo[at] = feedback * (samples[at - delay] - echo[at - delay]);
      output[at] += ECHO_GAIN * echo[at];
    }
  }
  return output;
}

const rootMeanSquare = (samples: Float32Array) =>
  Math.sqrt(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);

/** Through a small speaker, in a room with noise. */
function room(excerpt: Excerpt): Excerpt {
  const { samples, rate } = excerpt;
  const bass = lowPass(samples, SPEAKER_HZ.lowest, rate);
  const withoutBass = samples.map((sample, at) => sample - bass[at]);
  const heard = reverberate(lowPass(withoutBass, SPEAKER_HZ.highest, rate), rate);
  const background = lowPass(noise(samples.length), 1000, rate);
  const gain = (10 ** (-SIGNAL_TO_NOISE_DB / 20) * rootMeanSquare(heard)) / rootMeanSquare(background);
  return { ...excerpt, samples: heard.map((sample, at) => sample + gain * background[at]) };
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

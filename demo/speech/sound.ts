import type { Sound } from '../common/sound.js';
import { synthesizeAlexa } from '../keyword/voice.js';

const AFTER_WORD_SECONDS = 3;
const CLAP_SECONDS = [1, 1.4, 1.8];
const ROOM_NOISE = 0.002;

/** A word, and then three claps that are as loud. */
export function synthesizeWordAndClaps(): Sound {
  const { samples: word, rate } = synthesizeAlexa();
  const samples = new Float32Array(word.length + AFTER_WORD_SECONDS * rate);
  samples.set(word);
  for (const seconds of CLAP_SECONDS) clap(samples.subarray(word.length + Math.round(seconds * rate)), rate);
  const inRoom = samples.map((sample) => sample + ROOM_NOISE * (Math.random() - 0.5));
  return { name: 'a synthesised word and three claps', samples: inRoom, rate };
}

function clap(output: Float32Array, rate: number): void {
  for (let at = 0; at < rate / 4; at++) output[at]! += 0.6 * (Math.random() - 0.5) * Math.exp((-40 * at) / rate);
}

import type { Sound } from '../common/sound.js';

const RATE = 48000;
const SECONDS = 3.5;
const LEAD_SECONDS = 1.8;

/** A moment of the word. Between two moments, everything moves in a straight line. */
type Moment = [
  ms: number,
  pitchHz: number,
  voice: number,
  f1: number,
  f2: number,
  f3: number,
  hiss: number,
  hissHz: number,
];

// biome-ignore format: a table
const ALEXA: Moment[] = [
  [  0, 120, 0,    560, 1300, 2550, 0,    2200],
  [ 25, 122, 0.7,  560, 1300, 2550, 0,    2200], // a
  [ 85, 122, 0.7,  520, 1220, 2600, 0,    2200],
  [115, 124, 0.45, 340, 1050, 2750, 0,    2200], // l
  [185, 135, 0.5,  350, 1100, 2750, 0,    2200],
  [220, 148, 1,    580, 1550, 2600, 0,    2200], // e
  [290, 155, 1,    620, 1780, 2500, 0,    2200],
  [325, 150, 0.6,  480, 1950, 2300, 0,    2200],
  [340, 150, 0,    380, 2000, 2300, 0,    2200], // the k closes
  [395, 150, 0,    380, 2000, 2300, 0,    2000],
  [398, 150, 0,    380, 2000, 2300, 0.5,  2000], // and bursts
  [415, 150, 0,    380, 1800, 2500, 0.15, 2200],
  [435, 140, 0,    380, 1600, 2600, 0.8,  5500], // s
  [510, 125, 0,    380, 1550, 2600, 0.8,  5500],
  [530, 120, 0.2,  420, 1520, 2600, 0.1,  5000],
  [550, 115, 0.75, 540, 1450, 2550, 0,    5000], // a
  [650,  98, 0.6,  640, 1300, 2500, 0,    5000],
  [760,  88, 0,    640, 1280, 2500, 0,    5000],
];

/** "Alexa" from a formant synthesiser, between pauses: for people with no microphone. */
export function synthesizeAlexa(): Sound {
  const samples = new Float32Array(SECONDS * RATE);
  const [first, second, third, fourth, hisser] = [resonator(), resonator(), resonator(), resonator(), resonator()];
  let at = Math.round(LEAD_SECONDS * RATE);
  let phase = 0;
  let lastNoise = 0;
  for (const [index, to] of ALEXA.slice(1).entries()) {
    const from = ALEXA[index]!;
    const length = ((to[0] - from[0]) * RATE) / 1000;
    for (let step = 0; step < length; step++) {
      const now = from.map((value, column) => value + ((to[column]! - value) * step) / length) as Moment;
      const [, pitchHz, voice, f1, f2, f3, hiss, hissHz] = now;
      phase = (phase + pitchHz / RATE) % 1;
      // The slope of the air flow, which rises and falls while the glottis is open.
      const open = phase / 0.6;
      const pulse = open < 1 ? voice * (2 * open - 3 * open ** 2) : 0;
      const noise = Math.random() - 0.5;
      const vowel = fourth(third(second(first(pulse, f1, 80), f2, 100), f3, 150), 3500, 250);
      samples[at++] = 0.15 * vowel + 0.04 * hisser(hiss * (noise - lastNoise), hissHz, hissHz / 4);
      lastNoise = noise;
    }
  }
  return { name: 'a synthesised “Alexa”', samples, rate: RATE };
}

/** Two poles, with a gain of one at 0 Hz. */
function resonator(): (input: number, hz: number, bandwidthHz: number) => number {
  let last = 0;
  let beforeLast = 0;
  return (input, hz, bandwidthHz) => {
    const radius = Math.exp((-Math.PI * bandwidthHz) / RATE);
    const feedback = 2 * radius * Math.cos((2 * Math.PI * hz) / RATE);
    [last, beforeLast] = [(1 - feedback + radius ** 2) * input + feedback * last - radius ** 2 * beforeLast, last];
    return last;
  };
}

import type { Sound } from './sound.js';

const RATE = 48000;
const BEAT_SECONDS = 0.5;
const BEATS = 16;
const ROOM_NOISE = 0.002;
// biome-ignore format: a bar to a line
const TUNE: [note: number, beats: number][] = [
  [57, 1], [60, 0.5], [64, 0.5], [69, 2],
  [67, 0.5], [64, 0.5], [62, 1], [64, 2],
  [53, 1], [57, 0.5], [60, 0.5], [65, 1], [72, 1],
  [71, 0.5], [67, 0.5], [69, 3],
];

/** Eight seconds that loop: a sung tune over a brushed drum. */
export function builtInSound(): Sound {
  const samples = new Float32Array(BEATS * BEAT_SECONDS * RATE).map(() => ROOM_NOISE * (Math.random() - 0.5));
  const span = (beat: number, beats: number): Float32Array =>
    samples.subarray(beat * BEAT_SECONDS * RATE, (beat + beats) * BEAT_SECONDS * RATE);
  let beat = 0;
  for (const [note, beats] of TUNE) {
    sing(span(beat, beats), 440 * 2 ** ((note - 69) / 12));
    beat += beats;
  }
  for (beat = 0; beat < BEATS; beat += 2) brush(span(beat, 1));
  return { name: 'the built-in sound', samples, rate: RATE };
}

/** Harmonics under a resonance that opens like a vowel, with a vibrato that grows. */
function sing(output: Float32Array, hz: number): void {
  const duration = output.length / RATE;
  let phase = 0;
  for (let at = 0; at < output.length; at++) {
    const time = at / RATE;
    phase += (2 * Math.PI * hz * (1 + 0.014 * Math.min(1, time ** 2) * Math.sin(2 * Math.PI * 5.5 * time))) / RATE;
    const resonanceHz = 700 + 2400 * Math.sin((Math.PI * time) / duration) ** 2;
    const envelope = Math.min(1, time / 0.008) * Math.min(1, (duration - time) / 0.12) ** 2 * Math.exp(-1.2 * time);
    // sin((k + 1)φ) = 2 cos φ · sin kφ − sin((k − 1)φ)
    const twiceCosine = 2 * Math.cos(phase);
    for (let harmonic = 1, sine = Math.sin(phase), last = 0; harmonic * hz < 8000; harmonic++) {
      const distance = (harmonic * hz - resonanceHz) / 350;
      output[at]! += (0.16 * envelope * sine * (1 / harmonic + 1 / (1 + distance * distance))) / harmonic;
      const next = twiceCosine * sine - last;
      last = sine;
      sine = next;
    }
  }
}

function brush(output: Float32Array): void {
  for (let at = 0; at < output.length; at++) output[at]! += 0.12 * (Math.random() - 0.5) * Math.exp((-30 * at) / RATE);
}

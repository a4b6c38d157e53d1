import type { Sound } from '../common/sound.js';

const RATE = 24000;
const BEAT_SECONDS = 0.5;
const BEATS_IN_A_BAR = 4;
/** C, Am, F and G, as MIDI notes. */
const BARS = [
  { bass: 36, chord: [55, 60, 64], tune: [76, 79, 84, 79] },
  { bass: 33, chord: [57, 60, 64], tune: [81, 76, 72, 76] },
  { bass: 41, chord: [57, 60, 65], tune: [77, 81, 84, 81] },
  { bass: 43, chord: [55, 59, 62], tune: [79, 74, 71, 74] },
];

/** Eight seconds that loop: keys, bass and drums, in C major at 120 beats a minute. */
export function bandLoop(): Sound {
  const samples = new Float32Array(BARS.length * BEATS_IN_A_BAR * BEAT_SECONDS * RATE);
  const span = (beat: number, beats: number): Float32Array =>
    samples.subarray(beat * BEAT_SECONDS * RATE, (beat + beats) * BEAT_SECONDS * RATE);

  for (const [bar, { bass, chord, tune }] of BARS.entries()) {
    const firstBeat = bar * BEATS_IN_A_BAR;
    for (const note of chord) pluck(span(firstBeat, BEATS_IN_A_BAR), note, 0.08);
    for (const [beatInBar, note] of tune.entries()) {
      const beat = firstBeat + beatInBar;
      pluck(span(beat, 1), note, 0.07);
      pluck(span(beat, 1), bass, 0.14);
      if (beatInBar % 2 === 0) kick(span(beat, 0.5));
      else hiss(span(beat, 0.5), 0.3, 0.04);
      hiss(span(beat + 0.5, 0.25), 0.04, 0.01);
    }
  }
  return { name: 'the built-in sound', samples, rate: RATE };
}

/** Five harmonics, of which the higher ones die away sooner. */
function pluck(output: Float32Array, note: number, amplitude: number): void {
  const hz = 440 * 2 ** ((note - 69) / 12);
  const duration = output.length / RATE;
  for (let at = 0; at < output.length; at++) {
    const time = at / RATE;
    const fade = Math.min(1, time / 0.005, (duration - time) / 0.04);
    const decay = Math.exp(-0.6 * time);
    let level = amplitude * fade * decay;
    for (let harmonic = 1; harmonic <= 5; harmonic++) {
      output[at]! += level * Math.sin(2 * Math.PI * harmonic * hz * time);
      level *= 0.5 * decay;
    }
  }
}

/** A sine that drops from 150 to 50 Hz. */
function kick(output: Float32Array): void {
  let phase = 0;
  for (let at = 0; at < output.length; at++) {
    const time = at / RATE;
    phase += (2 * Math.PI * (50 + 100 * Math.exp(-time / 0.02))) / RATE;
    output[at]! += 0.35 * Math.sin(phase) * Math.exp(-time / 0.05);
  }
  hiss(output, 0.15, 0.008);
}

function hiss(output: Float32Array, amplitude: number, decaySeconds: number): void {
  for (let at = 0; at < output.length; at++) {
    output[at]! += amplitude * (Math.random() - 0.5) * Math.exp(-at / RATE / decaySeconds);
  }
}

// A synthetic singer, who scoops into notes, glides between them and has a vibrato.

import { hzOf } from './synthesis.js';

export interface SungNote {
  start: number;
  end: number;
  note: number;
  /** The amplitude of the fundamental is a fifth of this. Default 1. */
  velocity?: number;
}

const ATTACK_SECONDS = 0.025;
const RELEASE_SECONDS = 0.03;
const GLIDE_SECONDS = 0.06;
const SCOOP_SECONDS = 0.1;
const HARMONICS = 8;

const ramp = (position: number) => Math.max(0, Math.min(1, position));
const ease = (position: number) => (1 - Math.cos(Math.PI * ramp(position))) / 2;

/** `vibrato` and `scoop` are in semitones. A note that starts as the one before it ends is slurred to it. */
export function sing(melody: SungNote[], rate: number, { vibrato = 0, vibratoHz = 5.5, scoop = 0 } = {}) {
  const samples = new Float32Array(Math.ceil((melody.at(-1).end + 0.3) * rate));
  const isSlur = (before?: SungNote, after?: SungNote) => Math.abs(before?.end - after?.start) < 1e-6;
  let turns = 0;
  for (const [index, sung] of melody.entries()) {
    const { start, end, note, velocity = 1 } = sung;
    const [before, after] = [melody[index - 1], melody[index + 1]];
    const [isSlurred, slursOn] = [isSlur(before, sung), isSlur(sung, after)];
    for (let at = Math.round(start * rate); at < Math.round(end * rate); at++) {
      const time = at / rate;
      const glidedIn = ease(0.5 + (time - start) / GLIDE_SECONDS);
      const entry = isSlurred
        ? (before.note - note) * (1 - glidedIn)
        : -scoop * (1 - ease((time - start) / SCOOP_SECONDS));
      const exit = slursOn ? (after.note - note) * ease(0.5 + (time - end) / GLIDE_SECONDS) : 0;
      turns += hzOf(note + entry + exit + vibrato * Math.sin(2 * Math.PI * vibratoHz * time)) / rate;

      const rise = isSlurred ? 1 : ramp((time - start) / ATTACK_SECONDS);
      const fall = slursOn ? 1 : ramp((end - time) / RELEASE_SECONDS);
      const size = isSlurred
        ? velocity + ((before.velocity ?? 1) - velocity) * (1 - ramp((time - start) / GLIDE_SECONDS))
        : velocity;
      samples[at] = 0.2 * size * rise * fall * harmonics(2 * Math.PI * turns);
    }
  }
  return samples;
}

/** Σ sin(k·angle) / k, by sin((k + 1)·x) = 2·cos(x)·sin(k·x) − sin((k − 1)·x). */
function harmonics(angle: number): number {
  const factor = 2 * Math.cos(angle);
  let sum = 0;
  for (let harmonic = 1, now = Math.sin(angle), before = 0; harmonic <= HARMONICS; harmonic++) {
    sum += now / harmonic;
    const next = factor * now - before;
    before = now;
    now = next;
  }
  return sum;
}

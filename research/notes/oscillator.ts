// A plain synthesiser. Nothing marks its legato notes but their pitch, and its loudness may leap as no player's does.

import { hzOf } from '../../test/reference/music/synthesis.js';
import type { PlayedNote } from '../parity/music/notes/melodies.js';
import type { Chance } from './chance.js';

const TAIL_SECONDS = 0.4;

export function oscillate(melody: PlayedNote[], rate: number, dice: Chance): Float32Array {
  const { between, scaled, happens, pick } = dice;
  const harmonics = pick([1, 2, 4, 6]);
  const glideSeconds = scaled(0.0005, 0.015);
  const attackSeconds = scaled(0.0005, 0.01);
  const vibrato = happens(0.5) ? 0 : between(0.1, 0.6);
  const vibratoHz = between(4.5, 7);
  const spreadDb = pick([0, 0, 10, 45]);

  const samples = new Float32Array(Math.ceil((melody.at(-1).end + TAIL_SECONDS) * rate));
  let [pitch, size, turns, at] = [melody[0].note, 0, 0, 0];
  function playUntil(seconds: number, note: number, aimedSize: number): void {
    for (; at < Math.min(seconds * rate, samples.length); at++) {
      pitch += (note - pitch) / (glideSeconds * rate);
      size += (aimedSize - size) / (attackSeconds * rate);
      const step = hzOf(pitch + vibrato * Math.sin((2 * Math.PI * vibratoHz * at) / rate)) / rate;
      turns = (turns + step) % 1;
      for (let harmonic = 1; harmonic <= harmonics && harmonic * step < 0.5; harmonic++) {
        samples[at] += (size * Math.sin(2 * Math.PI * harmonic * turns)) / harmonic;
      }
    }
  }

  let underDb = 0;
  for (const { start, end, note } of melody) {
    if (happens(0.3)) underDb = between(0, spreadDb);
    playUntil(start, pitch, 0);
    playUntil(end, note, 0.5 * 10 ** (-underDb / 20));
  }
  playUntil(Number.POSITIVE_INFINITY, pitch, 0);
  return samples;
}

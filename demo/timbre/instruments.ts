// Built-in notes for people with no microphone and no file, made of sinusoids.
import { timbreConfig } from 'melstream/timbre';
import type { Sound } from '../common/sound.js';

interface Instrument {
  hz: number;
  attackSeconds: number;
  /** Of harmonic k, from 1, at the start. */
  amplitude(k: number): number;
  /** Of harmonic k, in nepers a second. */
  decay(k: number): number;
}

const held = (): number => 0;

export const INSTRUMENTS: Record<string, Instrument> = {
  Flute: { hz: 523.25, attackSeconds: 0.09, amplitude: (k) => k ** -2.5, decay: held },
  Clarinet: { hz: 220, attackSeconds: 0.04, amplitude: (k) => (k % 2 === 1 ? 1 : 0.04) / k, decay: held },
  Brass: { hz: 233.08, attackSeconds: 0.05, amplitude: (k) => k * Math.exp(-k / 2.5), decay: held },
  'Bowed string': { hz: 196, attackSeconds: 0.15, amplitude: (k) => 1 / k, decay: held },
  'Plucked string': {
    hz: 164.81,
    attackSeconds: 0.004,
    amplitude: (k) => Math.abs(Math.sin((Math.PI * k) / 5.5)) / k,
    decay: (k) => 1 + 0.5 * k,
  },
};

const SECONDS = 2;
const RELEASE_SECONDS = 0.2;

export function builtInNote(name: string): Sound {
  const { hz, attackSeconds, amplitude, decay } = INSTRUMENTS[name]!;
  const rate = timbreConfig.sampleRate;
  const samples = new Float32Array(SECONDS * rate);
  for (let k = 1; k * hz < rate / 2; k++) {
    const fadePerSample = Math.exp(-decay(k) / rate);
    for (let at = 0, level = amplitude(k); at < samples.length; at++, level *= fadePerSample) {
      samples[at]! += level * Math.sin((2 * Math.PI * k * hz * at) / rate);
    }
  }
  const envelope = (time: number): number => Math.min(1, time / attackSeconds, (SECONDS - time) / RELEASE_SECONDS);
  const shaped = samples.map((sample, at) => sample * envelope(at / rate));
  return { name: `the ${name.toLowerCase()}`, samples: shaped, rate };
}

// Makes a recording harder: a simulated room and microphone, and noise.

type Random = () => number;

const between = (random: Random, least: number, most: number) => least + (most - least) * random();
const rmsOf = (samples: Float32Array) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

/** White noise through one pole. At 0 it stays white, and near 1 it is a rumble. */
export function colouredNoise(length: number, pole: number, random: Random): Float32Array {
  let last = 0;
  return new Float32Array(length).map(() => {
    last = pole * last + 0.02 * (random() - 0.5);
    return last;
  });
}

/** Adds a noise, looped from a random place, so many dB under the recording's mean power. */
export function withNoise(samples: Float32Array, noise: Float32Array, snrDb: number, random: Random): Float32Array {
  const gain = (rmsOf(samples) / rmsOf(noise)) * 10 ** (-snrDb / 20);
  const offset = Math.floor(random() * noise.length);
  return samples.map((sample, at) => sample + gain * noise[(at + offset) % noise.length]);
}

const ECHOES = 150;
/** Of a studio microphone, a laptop's and a telephone's. */
const BASS_CUTOFFS_HZ = [50, 120, 300];

/** What is left out is drawn at random. */
export interface Room {
  /** The echoes die by 60 dB in this time: 0.25 to 0.6 s. */
  decaySeconds?: number;
  /** Together they lie so far under the direct sound: 3 to 12 dB. */
  echoDb?: number;
  /** The speaker or the microphone loses the bass under this. */
  cutoffHz?: number;
}

export function inRoom(samples: Float32Array, rate: number, random: Random, room: Room = {}): Float32Array {
  const decaySeconds = room.decaySeconds ?? between(random, 0.25, 0.6);
  const echoes = Array.from({ length: ECHOES }, () => {
    const seconds = between(random, 0.003, decaySeconds / 2);
    return { delay: Math.round(seconds * rate), size: (random() - 0.5) * 10 ** ((-3 * seconds) / decaySeconds) };
  });
  const echoDb = room.echoDb ?? between(random, 3, 12);
  const gain = 10 ** (-echoDb / 20) / Math.hypot(...echoes.map(({ size }) => size));

  const heard = samples.slice();
  for (const { delay, size } of echoes) {
    const weight = gain * size;
    for (let at = delay; at < heard.length; at++) heard[at] += weight * samples[at - delay];
  }
  const cutoffHz = room.cutoffHz ?? BASS_CUTOFFS_HZ[Math.floor(random() * BASS_CUTOFFS_HZ.length)];
  return highPass(highPass(heard, cutoffHz / rate), cutoffHz / rate);
}

function highPass(samples: Float32Array, cutoff: number): Float32Array {
  const learning = 1 - Math.exp(-2 * Math.PI * cutoff);
  let bass = 0;
  return samples.map((sample) => {
    bass += learning * (sample - bass);
    return sample - bass;
  });
}

/** The conditions in which pitch and notes are scored. */
export const CONDITIONS: Record<string, (samples: Float32Array, rate: number, random: Random) => Float32Array> = {
  'as recorded': (samples) => samples,
  'in a room': inRoom,
  'noise 10 dB under': (samples, rate, random) => withNoise(samples, colouredNoise(5 * rate, 0.9, random), 10, random),
};

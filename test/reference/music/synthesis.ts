import { noise, seededRandom } from '../../support/signals.js';

export const hzOf = (note: number) => 440 * 2 ** ((note - 69) / 12);

/** A steady tone. `amplitudeOf` gives each harmonic's size; those past half the rate are left out. */
export function harmonicTone(hz: number, rate: number, length: number, amplitudeOf: (harmonic: number) => number) {
  const random = seededRandom(hz);
  const samples = new Float32Array(length);
  for (let harmonic = 1; harmonic <= 30 && harmonic * hz < rate / 2; harmonic++) {
    const [size, phase, step] = [0.1 * amplitudeOf(harmonic), 7 * random(), (2 * Math.PI * harmonic * hz) / rate];
    // sin(x + step) = 2·cos(step)·sin(x) − sin(x − step), which is far quicker than Math.sin.
    const factor = 2 * Math.cos(step);
    for (let at = 0, now = Math.sin(phase), before = Math.sin(phase - step); size && at < length; at++) {
      samples[at] += size * now;
      const next = factor * now - before;
      before = now;
      now = next;
    }
  }
  return samples;
}

export const TIMBRES = {
  sine: (harmonic) => +(harmonic === 1),
  sawtooth: (harmonic) => 1 / harmonic,
  square: (harmonic) => (harmonic % 2) / harmonic,
  'equal harmonics': () => 0.3,
  'weak fundamental': (harmonic) => [0.3, 1, 0.3, 0.2][harmonic - 1] ?? 0,
  'missing fundamental': (harmonic) => +(harmonic > 1) / harmonic,
};

/** The sum of partials, each `{ hz, size }` and optionally a `decay` per second. Those past 20 kHz are left out. */
export function partialsTone(partials, rate: number, seconds: number) {
  const samples = new Float32Array(Math.round(seconds * rate));
  for (const { hz, size, decay = 0 } of partials.filter(({ hz }) => hz < Math.min(20000, rate / 2))) {
    const [step, radius] = [(2 * Math.PI * hz) / rate, Math.exp(-decay / rate)];
    const factor = 2 * radius * Math.cos(step);
    for (let at = 0, now = 0, before = (-size * Math.sin(step)) / radius; at < samples.length; at++) {
      samples[at] += now;
      const next = factor * now - radius * radius * before;
      before = now;
      now = next;
    }
  }
  return samples;
}

/**
 * A string that is plucked or struck at an eighth of its length. Stiffness stretches its partials, the high ones die
 * first, and a small body radiates little under 90 Hz.
 */
export function stringTone(hz: number, rate: number, seconds: number, stiffness: number) {
  const partials = Array.from({ length: 30 }, (_, index) => {
    const harmonic = index + 1;
    const partialHz = harmonic * hz * Math.sqrt((1 + stiffness * harmonic ** 2) / (1 + stiffness));
    const radiated = partialHz ** 2 / (partialHz ** 2 + 90 ** 2);
    const size = (0.3 * radiated * Math.sin((Math.PI * harmonic) / 8)) / harmonic;
    return { hz: partialHz, size, decay: 1 + partialHz / 700 };
  });
  return partialsTone(partials, rate, seconds);
}

/** Makes one event: a function from its age in seconds to a sample, called for each sample in order. */
type Instrument = (random: () => number, gap: number) => (age: number) => number;

const sine = (turns: number) => Math.sin(2 * Math.PI * turns);
const ramp = (position: number) => Math.max(0, Math.min(1, position));

/** Six harmonics, each `tilt` times the one below. */
function partials(turns: number, tilt: number) {
  let sum = 0;
  for (let harmonic = 6; harmonic > 0; harmonic--) sum = tilt * sum + sine(harmonic * turns);
  return sum;
}

/** Rings on under the notes that follow. */
const plucked: Instrument = (random) => {
  const hz = hzOf(40 + Math.floor(45 * random()));
  return (age) => ramp(age / 0.003) * Math.exp(-6 * age) * partials(hz * age, 0.7 * Math.exp(-2 * age));
};

/** A soft attack, vibrato, and a release just before the next note. */
const blown: Instrument = (random, gap) => {
  const hz = hzOf(52 + Math.floor(32 * random()));
  return (age) => ramp(age / 0.03) * ramp((gap - age) / 0.04) * partials(hz * (age + 0.0004 * sine(5.5 * age)), 0.6);
};

/** A kick, a snare or a hi-hat. */
const drums: Instrument = (random) => {
  let last = 0;
  return [
    (age) => 2 * Math.exp(-18 * age) * sine(50 * age + 3 * (1 - Math.exp(-35 * age))),
    (age) => Math.exp(-25 * age) * (2 * random() - 1 + 0.6 * sine(190 * age)),
    (age) => {
      const before = last;
      last = random();
      return 0.6 * Math.exp(-60 * age) * (last - before);
    },
  ][Math.floor(3 * random())];
};

const mixed: Instrument = (random, gap) => [plucked, blown, drums][Math.floor(3 * random())](random, gap);

export const INSTRUMENTS = { plucked, blown, drums, mixed };

/** Events 0.12 to 0.5 s apart, over a range of 15 dB, above a faint hiss. */
export function perform(instrument: Instrument, rate: number, events: number, seed: number) {
  const random = seededRandom(seed);
  const times = [0.3];
  while (times.length <= events) times.push(times.at(-1) + 0.12 + 0.38 * random());
  const samples = noise(Math.ceil((times.at(-1) + 1) * rate), seed, 1e-4);
  for (let event = 0; event < events; event++) {
    const size = 0.2 * 10 ** (-0.75 * random());
    const play = instrument(random, times[event + 1] - times[event]);
    const first = Math.round(times[event] * rate);
    for (let at = 0; at < rate; at++) samples[first + at] += size * ramp(10 - (10 * at) / rate) * play(at / rate);
  }
  return { samples, times: times.slice(0, -1) };
}

/** Drum hits, as bursts of noise. `pattern` has a `[phase, size]` for each hit in a beat. */
export function playPattern(beats: number[], pattern: number[][], rate: number, seconds: number) {
  const samples = new Float32Array(seconds * rate);
  const hit = noise(Math.round(0.15 * rate)).map((sample, at) => sample * Math.exp((-50 * at) / rate));
  for (const time of beats) {
    for (const [phase, size] of pattern) {
      const first = Math.round((time + phase * (beats[1] - beats[0] || 0)) * rate);
      for (let at = 0; at < hit.length && first + at < samples.length; at++) samples[first + at] += size * hit[at];
    }
  }
  return samples;
}

/** Half a second of music and hiss. */
function phrase(rate: number) {
  const music = perform(mixed, rate, 3, 5).samples.subarray(0.25 * rate);
  return noise(rate / 2, 2, 0.002).map((hiss, at) => hiss + music[at]);
}

/** The clips behind golden.json. */
export const goldenClips = () => ({
  librosa: [
    { samples: phrase(22050), rate: 22050, fftSize: 2048, hopSize: 1000 },
    { samples: phrase(16000), rate: 16000, fftSize: 331, hopSize: 900 },
  ],
  meyda: [
    { samples: phrase(44100), rate: 44100, fftSize: 512, hopSize: 4000 },
    { samples: phrase(16000), rate: 16000, fftSize: 256, hopSize: 1500 },
  ],
});

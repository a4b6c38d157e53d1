import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/index.js';
import { cents, worstPitchError } from '../../reference/music/scores.js';
import { harmonicTone, hzOf, partialsTone, stringTone, TIMBRES } from '../../reference/music/synthesis.js';
import { extractAll, KERNELS } from '../../support/frames.js';
import { babble, noise, peak, tone } from '../../support/signals.js';

const features = ['pitch', 'pitchConfidence', 'note'];
/** The longest span, and the hold of an unclear pitch, have passed by then. */
const SETTLED_SECONDS = 0.12;

/** The values of each feature in the frames that lie within a sound, once it has settled. */
function track(samples: Float32Array, rate: number, config = {}, kernel?) {
  const analysis = analyze(samples, rate, { features, config: { stft: { center: false }, ...config }, kernel });
  const settled = (name) => [...analysis[name].data].filter((_, frame) => analysis.times[frame] > SETTLED_SECONDS);
  return Object.fromEntries(features.map((name) => [name, settled(name)]));
}

const notesOf = (samples, rate, config?) => [...new Set(track(samples, rate, config).note.map(Math.round))];
const mix = (first: Float32Array, second: Float32Array) => first.map((sample, at) => sample + second[at]);
const rms = (samples: Float32Array) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);

/** Hum with harmonics, from mains that run a little slow. */
function hum(mainsHz: number, level: number, rate: number, seconds: number) {
  const partials = [1, 0.5, 0.4, 0.1, 0.2].map((size, index) => ({ hz: (index + 1) * (mainsHz - 0.03), size }));
  const samples = partialsTone(partials, rate, seconds);
  const gain = level / rms(samples);
  return samples.map((sample) => gain * sample);
}

test.each([
  [48000, 'simd'],
  [22050, 'simd'],
  [16000, 'js'],
])('is within 5 cents from B0 to C7 at %i Hz (%s)', (rate, kernel) => {
  for (const [name, timbre] of Object.entries(TIMBRES)) {
    expect(worstPitchError(timbre, rate, 3.65, kernel), name).toBeLessThan(5);
  }
});

test('takes what is left of a bright tone after a quarter-tone step for no new note', () => {
  expect(worstPitchError(TIMBRES['equal harmonics'], 22050, 0.5)).toBeLessThan(5);
});

describe.each([44100, 48000, 96000, 192000])('at %i Hz, with the default config', (rate) => {
  test.each([
    ["a guitar's low E", 40, 2e-5],
    ["a bass's low E", 28, 5e-5],
    ["a bass's drop D", 26, 5e-5],
    ["a bass's low B", 23, 5e-5],
    ["a piano's F♯1", 30, 1.5e-4],
  ])('names %s in every frame', (_, note, stiffness) => {
    expect(notesOf(stringTone(hzOf(note), rate, 0.5, stiffness), rate)).toEqual([note]);
  });

  test("takes a tuner's options", () => {
    const config = { tuningHz: 442, pitch: { minHz: 70, minConfidence: 0.9 } };
    expect(notesOf(tone(442, rate, rate / 4), rate, config)).toEqual([69]);
  });

  test('hears no pitch in hum at −120 dB', () => {
    expect(notesOf(tone(50, rate, rate / 2, Math.SQRT2 * 1e-6), rate)).toEqual([0]);
  });

  test.each([50, 60])('names a note over %i Hz hum 10 dB under it, given mainsHz, and none after it', (mainsHz) => {
    for (const note of [40, 43, 59]) {
      const played = new Float32Array(rate);
      played.set(stringTone(hzOf(note), rate, 0.5, 2e-5));
      const level = rms(played.subarray(0, rate / 2)) / 10 ** 0.5;
      const notes = track(mix(played, hum(mainsHz, level, rate, 1)), rate, { pitch: { mainsHz } }).note;
      const third = Math.floor(notes.length / 3);
      expect(new Set(notes.slice(0, third).map(Math.round))).toEqual(new Set([note]));
      expect(peak(notes.slice(-third))).toBe(0);
    }
  });
});

describe.each(KERNELS)('the %s kernel', (kernel) => {
  const RATE = 48000;
  const LENGTH = 8192;
  const run = (samples, config?, rate = RATE) => track(samples, rate, config, kernel);
  const pitchOf = (samples, config?) => run(samples, config).pitch.at(-1);

  test.each([16000, 48000])('finds no pitch in white noise, a constant or a click at %i Hz', (rate) => {
    const quiet = () => new Float32Array(8192);
    for (const samples of [noise(rate), quiet().fill(0.3), quiet().fill(1, 2000, 2001)]) {
      const { pitch, note } = analyze(samples, rate, { features, kernel });
      expect([peak(pitch.data), peak(note.data)]).toEqual([0, 0]);
    }
  });

  test('gives the MIDI number in the tuning asked for', () => {
    const samples = tone(415 * 2 ** (3.25 / 12), RATE, LENGTH);
    expect(run(samples, { tuningHz: 415 }).note.at(-1)).toBeCloseTo(72.25, 2);
    expect(run(tone(440, RATE, LENGTH)).note.at(-1)).toBeCloseTo(69, 2);
  });

  test('heeds neither volume nor an offset, nor the options of the other features', () => {
    const samples = harmonicTone(110, RATE, 2 * LENGTH, TIMBRES.sawtooth);
    for (const change of [(x) => 1e-8 * x, (x) => 1e10 * x, (x) => 0.01 * x + 0.5]) {
      expect(cents(pitchOf(samples.map(change), { pitch: { minLevel: -240 } }), 110)).toBeLessThan(1);
    }
    const config = { input: { scale: 1e-6, preEmphasis: 0.97 }, stft: { fftSize: 128, center: false } };
    expect(cents(pitchOf(samples, config), 110)).toBeLessThan(1);
  });

  test('has no pitch under its level', () => {
    const atLevel = (db) => tone(440, RATE, LENGTH, Math.SQRT2 * 10 ** (db / 20));
    expect([-69, -71].map((db) => Math.round(pitchOf(atLevel(db))))).toEqual([440, 0]);
    expect([-39, -41].map((db) => Math.round(pitchOf(atLevel(db), { pitch: { minLevel: -40 } })))).toEqual([440, 0]);
  });

  test('is as confident as the share of the power that repeats, and takes an unclear pitch', () => {
    // The tone has power 1/8. The noise has 1/12, of which the 6.3 kHz that are heard hold 0.066.
    const samples = mix(tone(200, 16000, 16000), noise(16000));
    const { pitch, pitchConfidence } = run(samples, { pitch: { minConfidence: 0.8 } }, 16000);
    expect(pitchConfidence.reduce((sum, value) => sum + value) / pitchConfidence.length).toBeCloseTo(0.125 / 0.191, 1);
    expect(peak(pitch)).toBe(0);

    // With 0.7 of the power, the tone is never clear.
    const unclear = mix(harmonicTone(200, 16000, 4000, TIMBRES['equal harmonics']), noise(4000, 1, 0.135));
    for (const pitch of [{ minConfidence: 0.5 }, {}]) {
      expect(new Set(run(unclear, { pitch }, 16000).note.map(Math.round))).toEqual(new Set([55]));
    }
  });

  test('has a pitch in just those frames that reach a minConfidence that is given', () => {
    const { pitch, pitchConfidence } = run(
      mix(babble(16000, 16000), noise(16000, 1, 0.03)),
      { pitch: { minConfidence: 0.6 } },
      16000,
    );
    expect(pitch.map((hz) => hz > 0)).toEqual(pitchConfidence.map((confidence) => confidence >= 0.6));
    expect(new Set(pitch.map((hz) => hz > 0)).size).toBe(2);
  });

  test('finds a fundamental that is 20 dB under its second harmonic', () => {
    const belted = harmonicTone(440, RATE, 2 * LENGTH, (harmonic) => [0.1, 1][harmonic - 1] ?? 0);
    expect(cents(pitchOf(belted), 440)).toBeLessThan(5);
  });

  test('follows a low voice that falls two octaves a second under a hiss', () => {
    const hzAt = (time) => 180 * 2 ** (-2 * time);
    const turnsAt = (time) => (180 - hzAt(time)) / (2 * Math.LN2);
    const hiss = noise(8001, 1, 0.3);
    const samples = new Float32Array(8000).map((_, at) => {
      const angle = 2 * Math.PI * turnsAt(at / 16000);
      return 0.2 * Math.sin(angle) + 0.1 * Math.sin(2 * angle) + hiss[at + 1] - hiss[at];
    });
    const config = { stft: { fftSize: 1024, hopSize: 160 } };
    const { times, pitch } = analyze(samples, 16000, { features, config, kernel });
    const errors = [...times].map((time, frame) => cents(pitch.data[frame], hzAt(time))).slice(5, -5);
    expect(errors.filter((error) => error < 50).length / errors.length).toBeGreaterThan(0.9);
  });

  test.each([12, -12])('follows a leap of %i semitones within 40 ms', (leap) => {
    const [first, second] = [57, 57 + leap].map((note) => harmonicTone(hzOf(note), RATE, RATE / 4, TIMBRES.sawtooth));
    const { times, note } = analyze(Float32Array.from([...first, ...second]), RATE, { features, kernel });
    expect(note.data[times.findIndex((time) => time > 0.29)]).toBeCloseTo(57 + leap, 1);
  });

  test.each([1, -2, 4, 5, 7, -7, -12])('hears a note %i semitones from one that rings on as loudly', (interval) => {
    const [ringing, next] = [57, 57 + interval].map((note) =>
      harmonicTone(hzOf(note), RATE, RATE / 2, TIMBRES.sawtooth),
    );
    const samples = mix(ringing, next.fill(0, 0, RATE / 4));
    const { times, note } = analyze(samples, RATE, { features, kernel });
    const during = note.data.filter((_, frame) => times[frame] > 0.29 && times[frame] < 0.47);
    expect(during.length).toBeGreaterThan(3);
    // The reading of the mixture stands while it lies within 15 cents of the new note.
    expect(peak(during.map((found) => found - (57 + interval)))).toBeLessThan(0.2);
  });

  test('hears a soft tone straight after a loud one', () => {
    const samples = Float32Array.from([...tone(220, RATE, LENGTH, 0.9), ...tone(1500, RATE, LENGTH, 0.002)]);
    expect(cents(pitchOf(samples), 1500)).toBeLessThan(5);
  });

  test('takes neither rumble under a high note nor a whine over a low one for the pitch', () => {
    expect(cents(pitchOf(mix(tone(3000, RATE, LENGTH, 0.5), tone(17, RATE, LENGTH, 0.2))), 3000)).toBeLessThan(5);
    expect(cents(pitchOf(mix(tone(41, RATE, LENGTH, 0.5), tone(4100, RATE, LENGTH, 0.05))), 41)).toBeLessThan(5);
  });

  test('seeks only within its range', () => {
    const pitchOfTone = (hz, pitch?) => pitchOf(tone(hz, RATE, LENGTH), { pitch });
    expect(cents(pitchOfTone(27.5), 27.5)).toBeLessThan(5);
    expect(pitchOfTone(25)).toBe(0);
    expect(cents(pitchOfTone(21, { minHz: 20 }), 21)).toBeLessThan(5);
    expect(pitchOfTone(90, { minHz: 100 })).toBe(0);
    expect(cents(pitchOfTone(100, { minHz: 100 }), 100)).toBeLessThan(1);
    expect(cents(pitchOfTone(400, { maxHz: 400 }), 400)).toBeLessThan(1);
    expect(cents(pitchOfTone(600, { maxHz: 400 }), 300)).toBeLessThan(1);
    for (const hz of [3520, 4186, 4600, 6000, 6400, 7500]) expect(cents(pitchOfTone(hz), hz), hz).toBeLessThan(5);
    expect(pitchOfTone(12000)).toBe(0);
  });
});

test.each([
  [48000, 2048],
  [48000, 8192],
  [192000, 2048],
])("gives a glide's pitch at the frame's time less the lag, at %i Hz in frames of %i", (rate, fftSize) => {
  // From 80 Hz up by 100 Hz a second, so an error of 1 Hz is one of 10 ms.
  const samples = new Float32Array(0.6 * rate).map((_, at) =>
    Math.sin(2 * Math.PI * (80 + (50 * at) / rate) * (at / rate)),
  );
  const { times, info, pitch } = analyze(samples, rate, { features, config: { stft: { fftSize } } });
  const frame = times.findIndex((time) => time >= 0.2);
  expect(Math.abs(pitch.data[frame] - (80 + 100 * (times[frame] - info.features.pitch.lag)))).toBeLessThan(0.3);
});

test('does not depend on how the input is cut', () => {
  const options = { inputRate: 44100, features, config: { pitch: { mainsHz: 60 } } };
  const voice = babble(44100, 20000);
  expect(extractAll(options, voice, [128, 1, 77, 5000])).toEqual(extractAll(options, voice));
});

test.each([
  [{ minHz: 200, maxHz: 100 }, 'pitch.maxHz (100) is not above the lowest pitch sought (200)'],
  [{ minConfidence: 2 }, 'pitch.minConfidence is 2'],
  [{ minLevel: 60 }, 'pitch.minLevel is 60'],
  [{ mainsHz: 55 }, 'Use one of 50, 60'],
  [{ minHertz: 80 }, 'Did you mean minHz?'],
])('refuses the pitch options %j', (pitch, message) => {
  expect(() => analyze(noise(100), 48000, { features, config: { pitch } })).toThrow(message);
});

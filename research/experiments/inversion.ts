// Kawaguchi and Kitamura (2023): how near the analytic way back from their features comes to the spectrogram.
import { join } from 'node:path';
import { analyze } from 'melstream';
import { arse, mrse, timbreToMagnitude } from 'melstream/invert';
import { readRecording } from '../../test/support/recordings.js';
import { seededRandom } from '../../test/support/signals.js';

const RATE = 16000;
const BANDS = 64;
/** All 64, as in the paper; and c0 to c13, the ones that MRSE compares. */
const COEFFICIENT_COUNTS = [BANDS, 14];

/** Their Table 1. The paper names no floor for the logarithm; a spectrum that sums to 1 needs a low one. */
const configFor = (count: number) => ({
  sampleRate: RATE,
  stft: { fftSize: 1024, hopSize: 512, window: 'hann' },
  mel: { bands: BANDS, minHz: 0, maxHz: 8000 },
  compression: { floor: 1e-20 },
  mfcc: { count },
});

const NOTE_SECONDS = 4;
const HELD_SECONDS = 3;
const RELEASE_SECONDS = 0.1;
const ATTACK_SECONDS = 0.01;
/** C3 to B5, the paper's range, as MIDI numbers. */
const OCTAVES = { 'C3 to B3': 48, 'C4 to B4': 60, 'C5 to B5': 72 };

/** Partial k, from 1: its frequency over the fundamental, its amplitude, and its decay in nepers a second. */
const INSTRUMENTS: Record<string, (k: number) => [ratio: number, amplitude: number, decay: number]> = {
  'Flute-like': (k) => [k, k ** -3, 0],
  'Bowed (sawtooth)': (k) => [k, 1 / k, 0],
  'Plucked string': (k) => [k, Math.abs(Math.sin((Math.PI * k) / 4.5)) / k ** 2, 0.7 * k],
  'Struck bar': (k) => [((2 * k + 1) / 3) ** 2, 1 / k, 2 * k],
};

/** A note shaped like NSynth's: held for three seconds of four, and with 16-bit dither. */
function synthesize(partialOf, note: number): Float32Array {
  const random = seededRandom(note);
  const hz = 440 * 2 ** ((note - 69) / 12);
  const samples = new Float32Array(NOTE_SECONDS * RATE);
  for (let k = 1; partialOf(k)[0] * hz < RATE / 2; k++) {
    const [ratio, amplitude, decay] = partialOf(k);
    const phase = random();
    for (let at = 0; at < samples.length; at++) {
      const time = at / RATE;
      samples[at] += amplitude * Math.exp(-decay * time) * Math.sin(2 * Math.PI * (ratio * hz * time + phase));
    }
  }
  return samples.map((sample, at) => {
    const time = at / RATE;
    const envelope = Math.min(1, time / ATTACK_SECONDS, Math.exp((HELD_SECONDS - time) / RELEASE_SECONDS));
    return 0.25 * envelope * sample + (random() - random()) / 32768;
  });
}

/** ARSE and MRSE for each count of coefficients. */
function measure(samples: Float32Array, rate: number): number[] {
  return COEFFICIENT_COUNTS.flatMap((count) => {
    const config = configFor(count);
    const analysis = analyze(samples, rate, { features: ['magnitude', 'timbreMfcc', 'totalAmplitude'], config });
    const predicted = timbreToMagnitude(analysis, { config });
    return [arse(predicted, analysis.magnitude), mrse(predicted, analysis.magnitude, { config })];
  });
}

function printMeans(name: string, clips: number[][]): void {
  const means = clips[0].map((_, column) => clips.reduce((sum, figures) => sum + figures[column], 0) / clips.length);
  console.log(`| ${[name, clips.length, ...means.map((mean) => mean.toFixed(1))].join(' | ')} |`);
}

/** `folder` holds clips/trumpet.ogg. */
export async function runInversion(folder: string): Promise<void> {
  const trumpet = await readRecording(join(folder, 'clips', 'trumpet.ogg'));
  const headings = COEFFICIENT_COUNTS.flatMap((count) => [`ARSE, ${count} MFCCs`, `MRSE, ${count} MFCCs`]);
  console.log('The analytic baseline, in dB; lower is better.\n');
  console.log(`| Sound | Clips | ${headings.join(' | ')} |\n|---|---|${'---|'.repeat(headings.length)}`);
  printMeans('Trumpet', [measure(trumpet.samples, trumpet.rate)]);

  const notes = Object.entries(INSTRUMENTS).flatMap(([instrument, partialOf]) =>
    Object.entries(OCTAVES).flatMap(([octave, c]) =>
      Array.from({ length: 12 }, (_, step) => ({
        groups: [instrument, octave],
        figures: measure(synthesize(partialOf, c + step), RATE),
      })),
    ),
  );
  for (const group of [...Object.keys(INSTRUMENTS), ...Object.keys(OCTAVES)]) {
    printMeans(
      group,
      notes.filter(({ groups }) => groups.includes(group)).map(({ figures }) => figures),
    );
  }
}

// npm run parity -- resample FOLDER | --golden
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import type { ResamplerName } from '../../../src/config/types.js';
import { resampledLength } from '../../../src/engine/resampled-length.js';
import { seededRandom } from '../../../src/random.js';
import { encodeFloats } from '../../../test/reference/answer.js';
import {
  CASES,
  errorsDb,
  GOLDEN_INPUT,
  LIBROSA_FRAMES,
  LIMIT_DB,
  SHORT_FRAMES,
} from '../../../test/reference/resample/measure.js';
import { onlyFolder } from '../../arguments.js';
import { check, checkEach } from '../../bounds.js';
import { pythonWith } from '../python.js';
import { readRecordings } from '../recordings.js';

interface Excerpt {
  resampler: ResamplerName;
  inputRate: number;
  sampleRate: number;
  start: number;
  length: number;
}

const INPUT_RATES = [8000, 16000, 22050, 32000, 44100, 48000, 96000];
const OUTPUT_RATES = [8000, 16000, 22050, 24000, 44100, 48000];
const EXCERPTS_PER_PAIR = 6;
/** In dB, for the start of a clip. Upsampled, soxr's begins with a click, in bands that are otherwise empty. */
const START_BOUNDS = { soxrHq: { down: 6, up: 40 }, torchaudio: { down: LIMIT_DB, up: LIMIT_DB } };

const isForGolden = process.argv.slice(2).join() === '--golden';
const recordings = isForGolden ? [] : await readRecordings(onlyFolder());
const python = pythonWith(['librosa', 'torch', 'torchaudio']);

function resampleAll(samples: Float32Array, excerpts: Excerpt[]): Float32Array[] {
  const jobs = excerpts.map((one) => [one.resampler, one.inputRate, one.sampleRate, one.start, one.length]);
  const args = [`${import.meta.dirname}/oracle.py`, JSON.stringify(jobs)];
  const { buffer } = new Uint8Array(execFileSync(python, args, { input: samples, maxBuffer: 2 ** 30 }));
  let end = 0;
  return excerpts.map(() => {
    const resampled = new Float32Array(buffer, end + 4, new DataView(buffer).getInt32(end, true));
    end += 4 + resampled.byteLength;
    return resampled;
  });
}

/** For each pair of rates: one whole second, and random lengths from half a second to one and a half. */
function drawExcerpts(resampler: ResamplerName, available: number): Excerpt[] {
  const random = seededRandom(1);
  const pairs = INPUT_RATES.flatMap((inputRate) =>
    OUTPUT_RATES.filter((rate) => rate !== inputRate).map((sampleRate) => ({ inputRate, sampleRate })),
  );
  return pairs.flatMap((pair) =>
    Array.from({ length: EXCERPTS_PER_PAIR }, (_, index) => {
      const length = Math.round(pair.inputRate * (index === 0 ? 1 : 0.5 + random()));
      return { resampler, ...pair, start: Math.floor(random() * (available - length)), length };
    }),
  );
}

function compare(resampler: keyof typeof START_BOUNDS, samples: Float32Array): void {
  const excerpts = drawExcerpts(resampler, samples.length);
  const answers = resampleAll(samples, excerpts);
  const hasLength = ({ length, inputRate, sampleRate }: Excerpt, index: number): boolean =>
    answers[index]!.length === resampledLength(length, inputRate, sampleRate, resampler);
  check(excerpts.every(hasLength), `${resampler}: all ${excerpts.length} lengths are equal`);

  const errors = excerpts.flatMap((one, index) => {
    const clip = samples.subarray(one.start, one.start + one.length);
    const direction = one.sampleRate < one.inputRate ? 'down' : 'up';
    return [SHORT_FRAMES, LIBROSA_FRAMES].map((frames) => ({
      direction,
      ...errorsDb(clip, answers[index], one, frames as never),
    }));
  });
  const rests = errors.map(({ rest }) => rest);
  report(`${resampler} after a clip's start`, rests, LIMIT_DB);
  for (const [way, bound] of Object.entries(START_BOUNDS[resampler])) {
    const starts = errors.filter(({ direction }) => direction === way).map(({ start }) => start);
    report(`${resampler} at the start, ${way}sampling`, starts, bound);
  }
}

function report(label: string, errors: number[], atMost: number): void {
  const median = errors.toSorted((a, b) => a - b)[errors.length >> 1]!;
  checkEach(`${label}, in dB (median ${median.toPrecision(2)})`, errors, { atMost });
}

if (isForGolden) {
  const vectors = resampleAll(GOLDEN_INPUT, CASES as Excerpt[]).map((resampled) => encodeFloats(resampled.slice()));
  const file = new URL('../../../test/reference/resample/golden.json', import.meta.url);
  writeFileSync(file, `${JSON.stringify(vectors, null, 2)}\n`);
} else {
  // Each recording is taken as if it had the excerpt's rate. So it fills the band, whatever rate it was made at.
  const joined = new Float32Array(recordings.reduce((length, { samples }) => length + samples.length, 0));
  let end = 0;
  for (const { samples } of recordings) {
    joined.set(samples, end);
    end += samples.length;
  }
  compare('soxrHq', joined);
  compare('torchaudio', joined);
}

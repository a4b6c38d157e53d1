// npm run parity -- resample FOLDER | --golden
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { encodeFloats } from '../../../test/reference/answer.js';
import { CASES, errorDb, GOLDEN_INPUT, OUTPUT_RATE } from '../../../test/reference/resample/measure.js';
import { onlyFolder } from '../../arguments.js';
import { checkBound } from '../../bounds.js';
import { pythonWith } from '../python.js';
import { readRecordings } from '../recordings.js';

const isForGolden = process.argv.slice(2).join() === '--golden';
const recordings = isForGolden ? [] : await readRecordings(onlyFolder());
const python = pythonWith(['librosa', 'torch', 'torchaudio']);

function resample(samples: Float32Array, { resampler, inputRate }): Float32Array {
  const args = [`${import.meta.dirname}/oracle.py`, resampler, String(inputRate), String(OUTPUT_RATE)];
  const bytes = execFileSync(python, args, { input: samples, maxBuffer: 2 ** 30 });
  return new Float32Array(new Uint8Array(bytes).buffer);
}

if (isForGolden) {
  const vectors = CASES.map((one) => encodeFloats(resample(GOLDEN_INPUT, one)));
  const file = new URL('../../../test/reference/resample/golden.json', import.meta.url);
  writeFileSync(file, `${JSON.stringify(vectors, null, 2)}\n`);
} else {
  // Each recording is taken as if it had the case's rate. So it fills the band, whatever rate it was made at.
  const joined = new Float32Array(recordings.reduce((length, { samples }) => length + samples.length, 0));
  let end = 0;
  for (const { samples } of recordings) {
    joined.set(samples, end);
    end += samples.length;
  }
  for (const one of CASES) {
    const error = errorDb(joined, resample(joined, one), one);
    checkBound(`${one.resampler} from ${one.inputRate} Hz, error in dB`, error, { atMost: one.limitDb });
  }
}

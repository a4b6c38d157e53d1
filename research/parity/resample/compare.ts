// npm run parity -- resample FOLDER | --golden
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { encodeFloats } from '../../../test/reference/answer.js';
import { CASES, errorDb, GOLDEN_INPUT, OUTPUT_RATE } from '../../../test/reference/resample/measure.js';
import { pythonWith } from '../python.js';
import { readRecordings } from '../recordings.js';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name a folder of recordings, or pass --golden to write the vectors for npm test.');
const python = pythonWith(['librosa', 'torch', 'torchaudio']);

function resample(samples: Float32Array, { resampler, inputRate }): Float32Array {
  const args = [`${import.meta.dirname}/oracle.py`, resampler, String(inputRate), String(OUTPUT_RATE)];
  const bytes = execFileSync(python, args, { input: samples, maxBuffer: 2 ** 30 });
  return new Float32Array(new Uint8Array(bytes).buffer);
}

if (folder === '--golden') {
  const vectors = CASES.map((one) => encodeFloats(resample(GOLDEN_INPUT, one)));
  writeFileSync(`${import.meta.dirname}/golden.json`, `${JSON.stringify(vectors, null, 2)}\n`);
} else {
  // Each recording is taken as if it had the case's rate. So it fills the band, whatever rate it was made at.
  const recordings = await readRecordings(folder);
  const joined = new Float32Array(recordings.reduce((length, { samples }) => length + samples.length, 0));
  let end = 0;
  for (const { samples } of recordings) {
    joined.set(samples, end);
    end += samples.length;
  }
  for (const one of CASES) {
    const error = errorDb(joined, resample(joined, one), one);
    console.log(`${one.resampler} from ${one.inputRate} Hz: ${error.toPrecision(2)} dB (limit ${one.limitDb})`);
    if (!(error <= one.limitDb)) process.exitCode = 1;
  }
}

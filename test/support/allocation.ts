import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** With no compiler thread, the code is optimised at the same call in every run. The young generation is never full. */
const V8_FLAGS = [
  '--single-threaded',
  '--no-liftoff',
  '--expose-gc',
  '--min-semi-space-size=128',
  '--max-semi-space-size=128',
];

/** The bytes that an extractor with these options allocates in `seconds` of sound, after a fixed warm-up. */
export async function bytesAllocated(options: object, seconds: number): Promise<number> {
  const script = `${import.meta.dirname}/allocation-run.mjs`;
  const args = [...V8_FLAGS, script, JSON.stringify(options), String(seconds)];
  const { stdout } = await promisify(execFile)(process.execPath, args);
  return JSON.parse(stdout);
}

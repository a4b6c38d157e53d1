import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { UsageError } from '../../arguments.js';
import { cachedFolder } from '../../cache.js';

const SOURCE = `${import.meta.dirname}/ebur128.c`;

function build(folder: string): void {
  try {
    execFileSync('cc', ['-O2', SOURCE, '-o', `${folder}/ebur128`, '-lebur128', '-lm']);
  } catch {
    throw new UsageError('This needs a C compiler and libebur128. On Debian: apt install gcc libebur128-dev');
  }
}

/** What `ebur128.c` prints for these channels. */
export function runLibebur128(mode: 'measure' | 'time', channels: Float32Array[], rate: number) {
  const program = `${cachedFolder('ebur128', [readFileSync(SOURCE)], build)}/ebur128`;
  const interleaved = new Float32Array(channels.length * channels[0].length);
  for (const [channel, samples] of channels.entries()) {
    for (let at = 0; at < samples.length; at++) interleaved[at * channels.length + channel] = samples[at];
  }
  const options = { input: interleaved, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  return JSON.parse(execFileSync(program, [mode, String(rate), String(channels.length)], options));
}

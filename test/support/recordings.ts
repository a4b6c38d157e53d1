import { decodeFile } from '../../src/cli/decode/index.js';

/** A recording's samples at its own rate, as the command line reads them: mixed down, or of one channel. */
export function readRecording(path: string, channel?: number): Promise<{ samples: Float32Array; rate: number }> {
  return decodeFile(path, { channel });
}

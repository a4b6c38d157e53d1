// Writes test/reference/golden/ from the Python references, or from those that are named: npm run parity -- golden [NAME]...
import type { Config } from '../../src/index.js';
import { encodeFloats } from '../../test/reference/answer.js';
import { type GoldenCase, writeGolden } from '../../test/reference/golden.js';
import { goldenArguments, REFERENCES } from '../../test/reference/references.js';
import { rowAxis } from '../../test/reference/tensor.js';
import { noise } from '../../test/support/signals.js';
import { checkNames } from '../arguments.js';
import { startOracle } from './oracle.js';
import { edgeLengths, synthesize } from './trials.js';

/** A tensor of a fixed length has nothing to count, and costs much. */
function countedLengths(config: Config, isForTensor: boolean): number[] {
  const { length, minLength = 0 } = config.modelInput?.samples ?? {};
  return length && isForTensor ? [] : edgeLengths(config).filter((samples) => samples >= minLength);
}

const named = process.argv.slice(2);
checkNames('reference', named, Object.keys(REFERENCES));
const oracle = startOracle();
for (const name of named.length > 0 ? named : Object.keys(REFERENCES)) {
  const { preset } = REFERENCES[name]!;
  const sets = goldenArguments(REFERENCES[name]!);
  const golden: GoldenCase[] = [];
  for (const args of sets) {
    const config = preset(args as never);
    const samples = synthesize(config);
    const answer = await oracle.ask(name, args, samples);
    if ('refusal' in answer) throw new Error(`${name} refused ${JSON.stringify(args)}: ${answer.refusal}`);
    // A spectrum is large, so only the last case keeps one.
    if (args !== sets.at(-1)) delete answer.matrices.magnitude;

    const frameCounts: Record<number, number> = {};
    for (const length of countedLengths(config, 'tensor' in answer.matrices)) {
      const reply = await oracle.ask(name, args, noise(length));
      if ('refusal' in reply) continue;
      const { tensor, logMel, mel } = reply.matrices;
      frameCounts[length] = tensor ? tensor.shape[rowAxis(config)]! : (logMel ?? mel)!.shape[0]!;
    }
    golden.push({ args, samples: encodeFloats(samples), answer, frameCounts });
  }
  writeGolden(name, golden);
}
await oracle.close();

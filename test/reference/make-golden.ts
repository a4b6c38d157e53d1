// Writes golden/ from the Python references, or from those that are named: npm run parity:golden -- [NAME]...
import { babble, noise } from '../support/signals.js';
import { type GoldenCase, writeGolden } from './golden.js';
import { encodeFloats, startOracle } from './oracle.js';
import { REFERENCES } from './references.js';
import { edgeLengths } from './trials.js';

/**
 * 16-bit samples: a voice with an offset, then digital silence that reaches the floors, then loud noise. Both ends
 * are loud, so that the padding shows.
 */
function synthesize(hopSize: number, fftSize: number): Float32Array {
  const voice = babble(16000, 1000 + 6 * hopSize).slice(1000);
  const parts = [voice.map((sample) => sample + 0.01), new Float32Array(fftSize + hopSize), noise(4 * hopSize + 37)];
  return Float32Array.from(
    parts.flatMap((part) => [...part]),
    (sample) => Math.round(sample * 32768) / 32768,
  );
}

const named = process.argv.slice(2);
const oracle = startOracle();
for (const name of named.length > 0 ? named : Object.keys(REFERENCES)) {
  const { preset, usual, rare = [] } = REFERENCES[name]!;
  const golden: GoldenCase[] = [];
  for (const args of [...usual, ...rare]) {
    const config = preset(args as never);
    const samples = synthesize(config.stft!.hopSize!, config.stft!.fftSize!);
    const answer = await oracle.ask(name, args, samples);
    if ('refusal' in answer) throw new Error(`${name} refused ${JSON.stringify(args)}: ${answer.refusal}`);
    // A spectrum is large, so only the last case keeps one.
    if (args !== (rare.at(-1) ?? usual.at(-1))) delete answer.matrices.magnitude;

    const frameCounts: Record<number, number> = {};
    for (const length of edgeLengths(config)) {
      const reply = await oracle.ask(name, args, noise(length));
      if ('matrices' in reply) frameCounts[length] = reply.matrices.logMel!.shape[0];
    }
    golden.push({ args, samples: encodeFloats(samples), answer, frameCounts });
  }
  writeGolden(name, golden);
}
oracle.close();

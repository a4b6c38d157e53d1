// Trains the network that decides whether a frame has a pitch, and writes its weights into the source.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createPipeline } from '../../src/features/all.js';
import { resolveConfig } from '../../src/features/config.js';
import { tracking } from '../../src/features/pitch/plan.js';
import { CUE_COUNT } from '../../src/features/pitch/run/cues.js';
import { planFeatures } from '../../src/plan/plan.js';
import { cents } from '../../test/reference/music/scores.js';
import { mean } from '../../test/support/statistics.js';
import { UsageError, userFile, userFolder } from '../arguments.js';
import { checkBound } from '../bounds.js';
import { pythonWith } from '../parity/python.js';
import { type Group, gather, RATE, type Sound } from './material.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** The network must serve any hop. These run from 5 to 32 ms, and most are near the default's. */
const HOP_SIZES = [171, 80, 186, 171, 256, 160, 512];
const TOLERANCE_CENTS = 50;
/** A listener prefers a pitch that is a little off to none. This is the part of a right one that it earns. */
const NEAR_CREDIT = 0.3;
const NEAR_CENTS = 200;

/** A frame's cues, and how much better it would score with its pitch than with none, from −1 to 1. */
interface Example {
  cues: number[];
  gain: number;
}

function gainOf(hz: number, expectedHz: number): number {
  if (expectedHz === 0) return -1;
  if (cents(hz, expectedHz) < TOLERANCE_CENTS) return 1;
  return cents(hz, expectedHz) < NEAR_CENTS ? NEAR_CREDIT : -NEAR_CREDIT;
}

const inner = {
  vectors: {
    cues: (graph) => ({ values: graph.need(tracking).output }),
    hz: (graph) => ({ values: graph.need(tracking).choice.hz }),
  },
};

function examplesOf({ samples, references }: Sound, index: number): Example[] {
  const stft = { fftSize: 1024, hopSize: HOP_SIZES[index % HOP_SIZES.length] };
  const { plan, layout } = planFeatures(['cues', 'hz'], resolveConfig({ stft }, RATE), [inner]);
  const pipeline = createPipeline(plan);
  const examples: Example[] = [];
  pipeline.push(samples, (frame) => {
    const [cues, [hz]] = pipeline.outputs;
    const expected = references.map((track) => track(layout.firstTime + frame * layout.hopDuration));
    if (hz === 0 || expected.some((expectedHz) => expectedHz < 0)) return;
    examples.push({ cues: [...cues], gain: mean(expected.map((expectedHz) => gainOf(hz, expectedHz))) });
  });
  return examples;
}

function rowsOf({ name, weight, sounds }: Group): number[][] {
  const examples = sounds.flatMap(examplesOf);
  checkBound(`${name}, frames`, examples.length, { atLeast: 1000 });
  return examples.map(({ cues, gain }) => [...cues, (gain * weight) / examples.length]);
}

function fit(rows: number[][]): { hidden: number[][]; output: number[] } {
  const folder = mkdtempSync(join(tmpdir(), 'melstream-'));
  try {
    const path = join(folder, 'rows');
    writeFileSync(path, Float32Array.from(rows.flat()));
    const python = pythonWith(['scikit-learn']);
    return JSON.parse(execFileSync(python, [here('fit.py'), path, `${CUE_COUNT}`], { encoding: 'utf8' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { annotated: { type: 'string' }, noise: { type: 'string', multiple: true, default: [] } },
});
if (positionals.length === 0) throw new UsageError('Name some recordings of speech.');
const groups = await gather({
  speech: positionals.map(userFile),
  noise: flags.noise.map(userFile),
  annotated: userFolder(flags.annotated),
});
const { hidden, output } = fit(groups.flatMap(rowsOf));

writeFileSync(
  here('../../src/features/pitch/voicing-weights.ts'),
  `// Written by \`npm run research -- train-voicing\`. docs/music-details.md credits its training recordings.
// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: a weight may lie near any constant

/** For each hidden unit, a weight for each cue. */
export const HIDDEN_WEIGHTS: number[][] = [
${hidden.map((row) => `  [${row.join(', ')}],`).join('\n')}
];

/** A weight for each hidden unit, and then the bias. */
// biome-ignore format: as the script writes it
export const OUTPUT_WEIGHTS: number[] = [${output.join(', ')}];
`,
);

// Rewrites golden.json from the real librosa: npm run parity -- golden-cqt

import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { CASES, goldenClip } from '../../../../test/reference/music/cqt/cases.js';
import { runLibrosa } from './librosa.js';

const results = runLibrosa(CASES.map((args) => ({ args, samples: goldenClip(args).samples })));
const golden = CASES.map((args, index) => {
  const rowsOf = (values: Float32Array, width: number) =>
    goldenClip(args).frames.map((frame) => [...values.subarray(frame * width, (frame + 1) * width)]);
  return { cqt: rowsOf(results[index].cqt, args.n_bins ?? 84), chromaCqt: rowsOf(results[index].chromaCqt, 12) };
});
const text = JSON.stringify(golden, (_, value) => (typeof value === 'number' ? +value.toPrecision(5) : value));
const folder = new URL('../../../../test/reference/music/cqt/', import.meta.url);
writeFileSync(new URL('golden.json', folder), text);
execSync('npx biome format --write golden.json', { cwd: folder });

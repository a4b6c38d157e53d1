// Rewrites golden.json from the real librosa and Meyda: npm run parity -- golden-music

import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { goldenClips } from '../../../test/reference/music/synthesis.js';
import { runLibrosa, runMeyda } from './references.js';

const clips = goldenClips();
const golden = {
  librosa: runLibrosa('descriptors', clips.librosa),
  // The spectrum is too large to keep, and the tests work it out from its formula.
  meyda: clips.meyda.map((clip) => ({ ...runMeyda(clip), complexSpectrum: undefined })),
};
const text = JSON.stringify(golden, (_, value) => (typeof value === 'number' ? +value.toPrecision(7) : value));
const folder = new URL('../../../test/reference/music/', import.meta.url);
writeFileSync(new URL('golden.json', folder), text);
execSync('npx biome format --write golden.json', { cwd: folder });

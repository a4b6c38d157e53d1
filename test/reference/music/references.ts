import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { range } from '../../support/plain-dsp.js';
import { pythonWith } from '../python.js';
import type { Clip, Values } from './agreement.js';

const MEYDA = 'meyda@5.6.3';
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** What the real librosa gives for each clip. */
export function runLibrosa(task: 'descriptors' | 'pitch' | 'onsets', clips: Clip[]): Values[] {
  const folder = mkdtempSync(join(tmpdir(), 'melstream-'));
  try {
    const jobs = clips.map(({ samples, rate, fftSize, hopSize }, index) => {
      const path = join(folder, `${index}`);
      writeFileSync(path, samples);
      return { task, path, rate, fftSize, hopSize };
    });
    execFileSync(pythonWith(['librosa']), [here('oracle.py')], { input: JSON.stringify(jobs) });
    return jobs.map(({ path }) => JSON.parse(readFileSync(`${path}.json`, 'utf8')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function loadMeyda() {
  const home = here('../../../.cache/meyda/');
  if (!existsSync(join(home, 'node_modules/meyda'))) {
    mkdirSync(home, { recursive: true });
    execSync(`npm install --prefix . --ignore-scripts ${MEYDA}`, { cwd: home, stdio: ['ignore', 2, 2] });
  }
  return createRequire(home)('meyda');
}

/** Meyda's slope is (n·c − Σf) / (Σf² − (Σf)²) for the centroid c; a least-squares slope is (c − f̄) / Σ(f − f̄)². */
function slopeConverter(fftSize: number, rate: number) {
  const sumOver = (bins, term) => range(bins).reduce((sum, bin) => sum + term((bin * rate) / fftSize), 0);
  const bins = fftSize / 2;
  const [sum, squares] = [sumOver(bins, (hz) => hz), sumOver(bins, (hz) => hz ** 2)];
  const deviations = sumOver(bins + 1, (hz) => (hz - rate / 4) ** 2);
  return (slope: number) => ((slope * (squares - sum ** 2) + sum) / bins - rate / 4) / deviations;
}

/** What the real Meyda gives for each whole frame of a clip, under melstream's names and in its units. */
export function runMeyda({ samples, rate, fftSize, hopSize }: Clip): Values {
  // Meyda keeps its tables in the object that it is called on, and does not renew them for another rate.
  const meyda = { ...loadMeyda(), sampleRate: rate, bufferSize: fftSize };
  const unwindowed = { ...meyda, windowingFunction: 'rect' };
  const shapes = ['Centroid', 'Spread', 'Skewness', 'Slope', 'Crest'].map((name) => `spectral${name}`);
  const convertSlope = slopeConverter(fftSize, rate);
  const bins = fftSize / 2 + 1;
  const values: Values = {};
  for (let start = 0; start + fftSize <= samples.length; start += hopSize) {
    const frame = samples.subarray(start, start + fftSize);
    const plain = unwindowed.extract(['energy', 'zcr'], frame);
    const found = meyda.extract([...shapes, 'complexSpectrum', 'loudness', 'perceptualSpread'], frame);
    const { real, imag } = found.complexSpectrum;
    const converted = {
      complexSpectrum: [...real.slice(0, bins), ...imag.slice(0, bins)],
      energy: plain.energy,
      zeroCrossingRate: plain.zcr / fftSize,
      spectralCentroid: (found.spectralCentroid * rate) / fftSize,
      spectralSpread: (found.spectralSpread * rate) / fftSize,
      spectralSkewness: found.spectralSkewness,
      spectralSlope: convertSlope(found.spectralSlope),
      spectralCrest: found.spectralCrest * Math.sqrt(bins / (bins - 1)),
      loudness: found.loudness.total,
      specificLoudness: [...found.loudness.specific],
      perceptualSpread: found.perceptualSpread,
    };
    for (const [name, value] of Object.entries(converted)) {
      values[name] ??= [];
      // On silence Meyda gives NaN where melstream gives 0.
      for (const item of [value].flat()) values[name].push(item || 0);
    }
  }
  return values;
}

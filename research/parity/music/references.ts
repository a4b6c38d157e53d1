import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Clip, Values } from '../../../test/reference/music/agreement.js';
import { range } from '../../../test/support/plain-dsp.js';
import { sum } from '../../../test/support/statistics.js';
import { installPackages } from '../../packages.js';
import { pythonWith } from '../python.js';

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
  const modules = installPackages('meyda', { meyda: '5.6.3' });
  return createRequire(import.meta.url)(join(modules, 'meyda'));
}

/** Meyda's shape features in Hz, with the last bin, which it computes but leaves out, put back. */
function convertShape(found, fftSize: number, rate: number) {
  const last = fftSize / 2;
  const binHz = rate / fftSize;
  const amplitudes: number[] = [...found.amplitudeSpectrum];
  const top = Math.abs(found.complexSpectrum.real[last]);
  const share = top / (top + sum(amplitudes));
  const withTop = (mean: number, atTop: number) => (1 - share) * mean + share * atTop;

  const centroid = withTop(found.spectralCentroid, last);
  const shift = found.spectralCentroid - centroid;
  const spread = found.spectralSpread;
  const variance = withTop(spread ** 2 + shift ** 2, (last - centroid) ** 2);
  const third = found.spectralSkewness * spread ** 3 + 3 * shift * spread ** 2 + shift ** 3;

  // Its slope is (n·c − Σf) / (Σf² − (Σf)²) for the centroid c; the least-squares one is (c − f̄) / Σ(f − f̄)².
  const hzSum = binHz * sum(range(last));
  const hzSquares = sum(range(last).map((bin) => (bin * binHz) ** 2));
  const centroidHz = withTop((found.spectralSlope * (hzSquares - hzSum ** 2) + hzSum) / last, rate / 2);
  const deviations = sum(range(last + 1).map((bin) => (bin * binHz - rate / 4) ** 2));

  const squares = sum(amplitudes.map((amplitude) => amplitude ** 2));
  const highest = Math.max(top, found.spectralCrest * Math.sqrt(squares / last));
  return {
    spectralCentroid: centroid * binHz,
    spectralSpread: Math.sqrt(variance) * binHz,
    spectralSkewness: withTop(third, (last - centroid) ** 3) / variance ** 1.5,
    spectralSlope: (centroidHz - rate / 4) / deviations,
    spectralCrest: highest / Math.sqrt((squares + top ** 2) / (last + 1)),
  };
}

/** What the real Meyda gives for each whole frame of a clip, under melstream's names and in its units. */
export function runMeyda({ samples, rate, fftSize, hopSize }: Clip): Values {
  // Meyda keeps its tables in the object that it is called on, and does not renew them for another rate.
  const meyda = { ...loadMeyda(), sampleRate: rate, bufferSize: fftSize };
  const unwindowed = { ...meyda, windowingFunction: 'rect' };
  const shapes = ['Centroid', 'Spread', 'Skewness', 'Slope', 'Crest'].map((name) => `spectral${name}`);
  const bins = fftSize / 2 + 1;
  const values: Values = {};
  for (let start = 0; start + fftSize <= samples.length; start += hopSize) {
    const frame = samples.subarray(start, start + fftSize);
    const plain = unwindowed.extract(['energy', 'zcr'], frame);
    const found = meyda.extract(
      [...shapes, 'amplitudeSpectrum', 'complexSpectrum', 'loudness', 'perceptualSpread'],
      frame,
    );
    const { real, imag } = found.complexSpectrum;
    const converted = {
      complexSpectrum: [...real.slice(0, bins), ...imag.slice(0, bins)],
      energy: plain.energy,
      zeroCrossingRate: plain.zcr / fftSize,
      ...convertShape(found, fftSize, rate),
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

// Figures 4 to 6 of Logan (2000): how near the Karhunen-Loève vectors of log-mel frames are to cosines.
import { writeFileSync } from 'node:fs';
import { fitBasis } from '../../src/extras/learn/index.js';
import { plainDct, range } from '../../test/support/plain-dsp.js';
import { sum } from '../../test/support/statistics.js';
import { plotVectors } from './kl-plot.js';
import { BANDS, loganConfig, RATE, readSpeechAndMusic } from './logan-data.js';
import { printTable } from './report.js';

const SHOWN = 8;
const KEPT = 13;

async function compareWithCosines(recordings) {
  const clips = recordings.map(({ samples }) => samples);
  const config = { ...loganConfig({ beforeFilters: true }), mfcc: { count: BANDS } };
  const { config: fitted, eigenvalues } = await fitBasis(clips, { inputRate: RATE, config });
  const shares = eigenvalues.map((value) => (100 * value) / sum(eigenvalues));
  // The DCT of a unit vector is its inner product with each cosine.
  const products = fitted.mfcc.basis.map((vector) => plainDct(vector, BANDS));
  const vectors = range(SHOWN).map((index) => {
    const sizes = products[index].map(Math.abs);
    const cosine = sizes.indexOf(Math.max(...sizes));
    const weights = fitted.mfcc.basis[index].map((weight) => weight * Math.sign(products[index][cosine]));
    return { weights, cosine, likeness: sizes[cosine], share: shares[index] };
  });
  const keptByDct = sum(products.map((row, index) => shares[index] * sum(row.slice(0, KEPT).map((x) => x ** 2))));
  return { vectors, keptByBasis: sum(shares.slice(0, KEPT)), keptByDct };
}

export async function runKlBasis({ folder, plot }) {
  const { speech, music } = await readSpeechAndMusic(folder);
  const results = { Speech: await compareWithCosines(speech), Music: await compareWithCosines(music) };
  const cells = ({ share, cosine, likeness }) => [share.toFixed(1), cosine, likeness.toFixed(2)];
  printTable(
    ['KL vector', ...Object.keys(results).flatMap((name) => [`${name}: variance, %`, 'Nearest cosine', 'Likeness'])],
    range(SHOWN).map((index) => [index, ...Object.values(results).flatMap(({ vectors }) => cells(vectors[index]))]),
  );
  printTable(
    [`Variance in ${KEPT} coefficients, %`, 'KL', 'DCT'],
    Object.entries(results).map(([name, result]) => [name, result.keptByBasis.toFixed(1), result.keptByDct.toFixed(1)]),
  );
  if (plot) writeFileSync(plot, plotVectors(results));
}

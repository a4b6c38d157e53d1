// Runs in a page and in a Worker: reads each file, and measures how far its samples are from the command's.
import { analyzeFile } from '/library/file.js';

const PLACE = typeof document === 'undefined' ? 'Worker' : 'page';

/** The root mean square of the difference, as a share of that of `expected`, with `actual` moved by `lag` samples. */
function relativeError(actual, expected, lag) {
  let [difference, total] = [0, 0];
  for (let at = 1; at < Math.min(actual.length, expected.length) - 1; at++) {
    difference += (actual[at + lag] - expected[at]) ** 2;
    total += expected[at] ** 2;
  }
  return Math.sqrt(difference / (total || 1));
}

async function readOne({ fileName, channel }, index, asBlob) {
  const url = `/file/${index}/${encodeURIComponent(fileName)}`;
  const file = asBlob ? new File([await (await fetch(url)).blob()], fileName) : url;
  try {
    const { samples, duration, info, warnings } = await analyzeFile(file, { features: ['samples'], channel });
    const expected = new Float32Array(await (await fetch(`/expected/${index}`)).arrayBuffer());
    const [early, error, late] = [-1, 0, 1].map((lag) => relativeError(samples.data, expected, lag));
    return {
      rate: info.inputRate,
      length: Math.round(duration * info.inputRate),
      isExact: samples.data.length === expected.length && expected.every((value, at) => value === samples.data[at]),
      isAligned: error <= Math.min(early, late),
      error,
      warnings,
    };
  } catch ({ code, message }) {
    return { code, message };
  }
}

async function readAll(asBlob) {
  const outcomes = [];
  for (const [index, item] of (await (await fetch('/cases')).json()).entries()) {
    await fetch('/progress', { method: 'POST', body: JSON.stringify(`${item.fileName}, in a ${PLACE}`) });
    outcomes.push(await readOne(item, index, asBlob));
  }
  return outcomes;
}

if (PLACE === 'Worker') {
  readAll(true).then((outcomes) => postMessage(outcomes));
} else {
  const inPage = await readAll(false);
  const worker = new Worker(import.meta.url, { type: 'module' });
  const inWorker = await new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
  await fetch('/results', { method: 'POST', body: JSON.stringify({ page: inPage, Worker: inWorker }) });
}

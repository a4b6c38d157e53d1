// npm run bench -- meters
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { analyze, createExtractor } from '../../dist/index.js';
import { babble } from '../../test/support/signals.js';
import { wholeNumber } from '../arguments.js';
import { checkBound } from '../bounds.js';
import { installPackages } from '../packages.js';
import { runLibebur128 } from '../parity/meters/libebur128.js';
import { figure, markdownTable } from './format.js';

const RATE = 48000;
const SECONDS = 4;
const LOUDNESS = ['lufsMomentary', 'lufsShortTerm', 'lufsIntegrated', 'loudnessRange'] as const;
const features = [...LOUDNESS, 'truePeak', 'stereoCorrelation'] as const;

const { values } = parseArgs({ options: { rounds: { type: 'string', default: '21' } } });
const rounds = wholeNumber('--rounds', values.rounds);
const channels = [1, 2].map((seed) => babble(RATE, SECONDS * RATE, seed));
const blocks = Array.from({ length: (SECONDS * RATE) / 128 }, (_, at) =>
  channels.map((samples) => samples.subarray(128 * at, 128 * (at + 1))),
);

/** The Rust port of libebur128. Its package is made for bundlers, so its two halves are joined here. */
async function loadEbur128Wasm() {
  const folder = `${installPackages('bench-meters', { 'ebur128-wasm': '3.0.0' })}/ebur128-wasm`;
  const glue = readFileSync(`${folder}/ebur128_wasm_bg.js`, 'utf8').replace(/^import .*/, 'let wasm;');
  const source = `${glue}\nexport const setWasm = (exports) => { wasm = exports; };`;
  const peer = await import(`data:text/javascript,${encodeURIComponent(source)}`);
  const binary = readFileSync(`${folder}/ebur128_wasm_bg.wasm`);
  const { instance } = await WebAssembly.instantiate(binary, { './ebur128_wasm_bg.js': peer });
  peer.setWasm(instance.exports);
  return peer;
}

/** CPU time, the least of three passes, as for the native peer. `run` returns the integrated loudness. */
function timed(run: () => number) {
  return () => {
    let milliseconds = Number.POSITIVE_INFINITY;
    let integrated = Number.NaN;
    for (let pass = 0; pass < 3; pass++) {
      const start = process.cpuUsage();
      integrated = run();
      const { user, system } = process.cpuUsage(start);
      milliseconds = Math.min(milliseconds, (user + system) / 1000);
    }
    return { milliseconds, integrated };
  };
}

function streaming(kernel: 'simd' | 'js') {
  const extractor = createExtractor({ inputRate: RATE, features, kernel, reuse: true });
  const integrated = new Float32Array(1);
  const keep = (frame) => {
    integrated[0] = frame.lufsIntegrated;
  };
  return timed(() => {
    for (const block of blocks) extractor.push(block, keep);
    extractor.flush(keep);
    return integrated[0];
  });
}

const peer = await loadEbur128Wasm();
const OURS = {
  'melstream, `analyze`': timed(() => analyze(channels, RATE, { features }).lufsIntegrated.data.at(-1)),
  'melstream, blocks of 128': streaming('simd'),
};
const PEERS = {
  'libebur128, native': () => runLibebur128('time', channels, RATE),
  'ebur128-wasm': timed(() => {
    peer.ebur128_true_peak_stereo(RATE, ...channels);
    return peer.ebur128_integrated_stereo(RATE, ...channels);
  }),
};
const CONTENDERS = { ...OURS, 'melstream, blocks of 128, TypeScript kernel': streaming('js'), ...PEERS };

// Other work on the machine only ever adds time, so the least of the rounds is the truest.
const best = {};
for (let round = 0; round < rounds; round++) {
  for (const [name, run] of Object.entries(CONTENDERS)) {
    const result = run();
    if (!(best[name]?.milliseconds < result.milliseconds)) best[name] = result;
  }
}
const rows = Object.keys(CONTENDERS).map((name) => [
  name,
  figure((1000 * best[name].milliseconds) / SECONDS),
  best[name].integrated.toFixed(3),
]);
console.log(markdownTable([['Stereo at 48 kHz', 'µs for 1 s of sound', 'Integrated, LUFS'], ...rows]));
for (const ours of Object.keys(OURS)) {
  for (const theirs of Object.keys(PEERS)) {
    checkBound(`${theirs} ÷ ${ours}`, best[theirs].milliseconds / best[ours].milliseconds, { atLeast: 1 });
    checkBound('  LU between them', Math.abs(best[theirs].integrated - best[ours].integrated), { atMost: 0.05 });
  }
}

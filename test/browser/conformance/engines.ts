/**
 * Runs the conformance suite in Firefox and WebKit, or in the one that is named: `npm run test:engines -- webkit`.
 * The run is short, unless `--full` asks for the whole matrix.
 */
import { parseArgs } from 'node:util';
import { openFirefox, openWebKit, prepareEngines, stop } from '../../support/engines.js';
import { ALL_VARIANTS, bundleSuite, NO_SHARED_MEMORY_VARIANT, SHORT_VARIANTS, serve } from './hosts.js';

const { values: flags, positionals } = parseArgs({ options: { full: { type: 'boolean' } }, allowPositionals: true });
const VARIANTS = flags.full ? ALL_VARIANTS : SHORT_VARIANTS;

/** Longer than the page gives a case. */
const SILENCE_LIMIT_MS = 90_000;

/** Each resolves with its number of failures. */
const ENGINES = {
  firefox: { run: () => runSuite('firefox', openFirefox, VARIANTS) },
  webkit: {
    async run() {
      // As it comes, WebKitGTK has no SharedArrayBuffer, even on an isolated page. Safari has.
      const failures = await runSuite('webkit', (url) => openWebKit(url, { JSC_useSharedArrayBuffer: '1' }), VARIANTS);
      if (!flags.full) return failures;
      return failures + (await runSuite('webkit without shared memory', openWebKit, [NO_SHARED_MEMORY_VARIANT]));
    },
  },
};

/** Leads an engine through the variants, and resolves with the number of failures. */
async function runSuite(engine: string, open, variants: string[]): Promise<number> {
  const pages = [...variants];
  let failures = 0;
  let progress = 'No case began.';
  let finish: () => void;
  const finished = new Promise<void>((resolve) => {
    finish = resolve;
  });
  const watchdog = setTimeout(() => {
    console.log(`${engine} ${pages[0]}: no results came. ${progress}`);
    failures++;
    finish();
  }, SILENCE_LIMIT_MS);
  const onProgress = (text: string) => {
    progress = text;
    watchdog.refresh();
  };
  const onResults = ({ agent, results }) => {
    if (pages.length === variants.length) console.log(`${engine} is ${agent}`);
    const others = results.filter(({ outcome }) => outcome !== 'passed');
    console.log(`${engine} ${pages.shift()}: ${results.length - others.length} passed`);
    for (const { name, outcome, reason } of others) console.log(`  ${outcome}: ${name}: ${reason}`);
    for (const note of results.flatMap(({ notes = [] }) => notes)) console.log(`  ${note}`);
    failures += others.filter(({ outcome }) => outcome === 'failed').length;
    watchdog.refresh();
    if (pages.length === 0) finish();
    return pages[0] ?? '';
  };
  const server = await serve(files, onResults, onProgress);
  const browser = await open(server.origin + pages[0]);
  await finished;
  clearTimeout(watchdog);
  stop(browser);
  server.close();
  return failures;
}

const engines = positionals.length > 0 ? positionals : Object.keys(ENGINES);
if (!engines.every((name) => Object.hasOwn(ENGINES, name))) {
  console.error('Name firefox, webkit, or nothing for both.');
  process.exit(2);
}
await prepareEngines(engines);
const files = await bundleSuite();
let failures = 0;
// One at a time: audio runs in real time, so a browser must not have to queue for a core.
for (const name of engines) failures += await ENGINES[name].run();
console.log(failures === 0 ? 'All passed.' : `${failures} failed.`);
process.exit(failures === 0 ? 0 : 1);

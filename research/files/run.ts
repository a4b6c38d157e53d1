// npm run research -- files [FOLDER]... [--engine NAME]... [--only REGEX]
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { decodeFile } from '../../src/cli/decode/index.js';
import { analyze } from '../../src/index.js';
import { chromiumOptions } from '../../test/support/chromium.js';
import { openFirefox, openWebKit, prepareEngines, stop } from '../../test/support/engines.js';
import { listen, sendFile } from '../../test/support/file-server.js';
import { checkNames, userFolder } from '../arguments.js';
import { check } from '../bounds.js';

const ROOT = join(import.meta.dirname, '../..');
/** For one file. */
const SILENCE_LIMIT_MS = 30_000;
/** AAC encoders replace noise by its level, and each decoder makes up its own. A shift of one sample is checked apart. */
const MAX_LOSSY_ERROR = 0.05;

const OPENERS = {
  async chromium(url: string) {
    const browser = await chromium.launch(chromiumOptions());
    await (await browser.newPage()).goto(url, { waitUntil: 'commit' });
    return () => browser.close();
  },
  firefox: async (url: string) => stop.bind(undefined, openFirefox(url)),
  webkit: async (url: string) => stop.bind(undefined, await openWebKit(url)),
};

const { values: flags, positionals } = parseArgs({
  options: {
    engine: { type: 'string', multiple: true, default: Object.keys(OPENERS) },
    only: { type: 'string', default: '' },
  },
  allowPositionals: true,
});
checkNames('engine', flags.engine, Object.keys(OPENERS));
const folders = positionals.length > 0 ? positionals.map(userFolder) : [join(ROOT, 'test/unit/recordings')];
const paths = folders
  .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
  .filter((path) => !/\.(md|sh)$/.test(path) && basename(path).match(flags.only));

/** What the command makes of a file. */
async function readByCommand(path: string, channel?: number) {
  const name = basename(path) + (channel === undefined ? '' : `, channel ${channel}`);
  try {
    const { samples, rate, warnings } = await decodeFile(path, { channel });
    const frames = analyze(samples, rate, { features: ['samples'] }).samples.data;
    return { name, path, channel, rate, length: samples.length, warnings, frames };
  } catch ({ message }) {
    return { name, path, channel, refusal: message };
  }
}

const cases = [];
for (const path of paths) {
  cases.push(await readByCommand(path));
  // The mean would hide channels in a wrong order.
  if (/surround/.test(path)) for (const channel of [1, 3]) cases.push(await readByCommand(path, channel));
}

/** Says how an outcome compares with the command's. Only 'wrong' is a miss: all else is right, or told. */
function judge(expected, outcome): [verdict: string, detail?: string] {
  if (outcome.message) {
    if (expected.refusal && outcome.code === 'invalid-input') return ['refused by both'];
    return [outcome.code === 'unsupported' ? 'unsupported' : 'wrong', `${outcome.code}: ${outcome.message}`];
  }
  if (expected.refusal) return ['wrong', `the command says: ${expected.refusal}`];
  const newWarnings = outcome.warnings.filter((warning) => !expected.warnings.includes(warning));
  const lostWarnings = expected.warnings.filter((warning) => !outcome.warnings.includes(warning));
  const { rate, length, error, isAligned } = outcome;
  const figures = `${length} of ${expected.length} samples, ${rate} Hz, error ${error?.toPrecision(2)}`;
  if (lostWarnings.length > 0) return ['wrong', `no warning that: ${lostWarnings}`];
  if (newWarnings.length > 0) return ['warned', `${figures}. ${newWarnings.join(' ')}`];
  if (rate !== expected.rate || length !== expected.length) return ['wrong', figures];
  if (outcome.isExact) return ['the same bits'];
  const isLossless = /\.flac$/i.test(expected.name);
  return !isLossless && isAligned && error <= MAX_LOSSY_ERROR ? ['the same length and place'] : ['wrong', figures];
}

const list = cases.map(({ path, channel }) => ({ fileName: basename(path), channel }));
let progress: string;
let watchdog: NodeJS.Timeout;
let receive: (results) => void;
const server = await listen(async (request, response) => {
  const [, kind, name] = request.url.split('/');
  const send = (type: string, body) => response.writeHead(200, { 'Content-Type': type }).end(body);
  if (kind === '') send('text/html', '<!doctype html><script type="module" src="/read.js"></script>');
  else if (kind === 'read.js') send('text/javascript', readFileSync(join(import.meta.dirname, kind)));
  else if (kind === 'library') send('text/javascript', readFileSync(join(ROOT, 'dist/standalone', basename(name))));
  else if (kind === 'cases') send('application/json', JSON.stringify(list));
  else if (kind === 'file') sendFile(request, response, cases[name].path);
  else if (kind === 'expected') send('application/octet-stream', Buffer.from(cases[name].frames?.buffer ?? []));
  else if (kind === 'results') response.end(receive(await json(request)));
  else if (kind === 'progress') {
    progress = await json(request);
    watchdog.refresh();
    response.end();
  } else response.writeHead(404).end();
});

const otherEngines = flags.engine.filter((name) => name !== 'chromium');
if (otherEngines.length > 0) await prepareEngines(otherEngines);
for (const engine of flags.engine) {
  const received = new Promise((resolve) => {
    receive = resolve;
  });
  progress = 'its start';
  watchdog = setTimeout(receive, SILENCE_LIMIT_MS);
  const close = await OPENERS[engine](`${server.origin}/`);
  const results = await received;
  clearTimeout(watchdog);
  await close();
  if (!results) check(false, `${engine}: no results came. It stopped at ${progress}`);

  for (const [place, outcomes] of Object.entries(results ?? {})) {
    const counts = new Map<string, number>();
    let worstError = 0;
    for (const [index, outcome] of outcomes.entries()) {
      const [verdict, detail] = judge(cases[index], outcome);
      counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
      if (detail) console.log(`  ${verdict}: ${cases[index].name}: ${detail}`);
      else worstError = Math.max(worstError, outcome.error ?? 0);
    }
    const summary = [...counts].map(([verdict, count]) => `${count} ${verdict}`).join(', ');
    check(!counts.has('wrong'), `${engine}, in a ${place}: ${summary}. Largest error: ${worstError.toPrecision(2)}`);
  }
}
server.close();
// The sound server and the display would keep the process alive.
process.exit();

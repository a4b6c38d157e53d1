// npm run bench -- utterances [--seconds 60] RECORDINGS
// All pages listen to one fake microphone at the same time, each in a renderer of its own. Times are CPU times.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { type Browser, type CDPSession, chromium, type Page } from '@playwright/test';
import { type Plugin, preview } from 'vite';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { floatWav } from '../../../test/support/wav-file.js';
import { onlyFolder, positiveNumber } from '../../arguments.js';
import { checkBound, checkEach } from '../../bounds.js';
import { type Recording, readRecordings } from '../../parity/recordings.js';
import { figure, markdownTable } from '../format.js';
import { buildPages, PAGES, type PageName } from './pages.js';

const WARM_UP_SECONDS = 20;
const PAUSE_SECONDS = 2;

interface Listener {
  page: Page;
  session: CDPSession;
  processId: number;
}

interface Costs {
  gzippedKb: number;
  /** For each second. */
  mainThreadMs: number;
  rendererMs: number;
  memoryMb: number;
  utterances: number;
}

/** The recordings that have the first one's rate, with pauses between them. */
function microphoneFile(recordings: Recording[], seconds: number): Buffer {
  const { rate } = recordings[0]!;
  const sound = new Float32Array(Math.ceil(seconds * rate));
  let start = 0;
  for (const { samples } of recordings.filter((recording) => recording.rate === rate)) {
    if (start >= sound.length) break;
    sound.set(samples.subarray(0, sound.length - start), start);
    start += samples.length + PAUSE_SECONDS * rate;
  }
  return floatWav(sound.subarray(0, start), rate);
}

/** Notes each path that the server is asked for. A page's own events would miss what its worklet loads. */
function noteRequests(paths: Set<string>): Plugin {
  return {
    name: 'note-requests',
    configurePreviewServer({ middlewares }) {
      middlewares.use(({ url }, _response, next) => {
        paths.add(url!);
        next();
      });
    },
  };
}

/** The busiest comes first. */
async function rendererIds(browser: Browser): Promise<number[]> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const renderers = processInfo.filter(({ type }) => type === 'renderer');
  return renderers.sort((a, b) => b.cpuTime - a.cpuTime).map(({ id }) => id);
}

async function openListener(browser: Browser, url: string): Promise<Listener> {
  const before = await rendererIds(browser);
  const page = await browser.newPage();
  const failure = new Promise((_, reject) => page.on('pageerror', reject));
  await page.goto(url);
  await Promise.race([failure, page.waitForFunction('globalThis.sent', undefined, { timeout: 120_000 })]);
  // Chromium also starts a spare renderer, which stays idle.
  const processId = (await rendererIds(browser)).find((id) => !before.includes(id));
  if (processId === undefined) throw new Error(`${url} got no renderer of its own.`);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  return { page, session, processId };
}

/** In seconds. */
async function readClocks({ session }: Listener): Promise<{ wall: number; mainThread: number; renderer: number }> {
  const { metrics } = await session.send('Performance.getMetrics');
  const read = (wanted: string): number => metrics.find(({ name }) => name === wanted)!.value;
  return { wall: read('Timestamp'), mainThread: read('ThreadTime'), renderer: read('ProcessTime') };
}

async function measure(listener: Listener, seconds: number): Promise<Omit<Costs, 'gzippedKb'>> {
  const before = await readClocks(listener);
  await sleep(1000 * seconds);
  const after = await readClocks(listener);
  const perSecond = (clock: 'mainThread' | 'renderer'): number =>
    (1000 * (after[clock] - before[clock])) / (after.wall - before.wall);
  const residentKib = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(listener.processId)]));
  return {
    mainThreadMs: perSecond('mainThread'),
    rendererMs: perSecond('renderer'),
    memoryMb: (1024 * residentKib) / 1e6,
    utterances: await listener.page.evaluate('sent.length'),
  };
}

function report(costs: Record<PageName, Costs>): void {
  const columns = ['gzippedKb', 'mainThreadMs', 'rendererMs', 'memoryMb'] as const;
  const rows = names.map((name) => [
    PAGES[name].label,
    ...columns.map((column) => figure(costs[name][column])),
    String(costs[name].utterances),
  ]);
  const header = ['Page', 'Download, kB gzipped', 'Main thread, ms a second', 'Renderer, ms a second', 'Memory, MB'];
  console.log(markdownTable([[...header, 'Utterances'], ...rows]));

  // The bounds are those of the README's app. `onStart` buys its speed with more wakes, which the table shows.
  const { empty, melstream, peer } = costs;
  const addedShare = (cost: keyof Costs): number => (melstream[cost] - empty[cost]) / (peer[cost] - empty[cost]);
  const counts = [melstream, costs.bargeIn, peer].map(({ utterances }) => utterances);
  checkEach('Utterances of a page', counts, { atLeast: 1 });
  checkBound('kB gzipped', melstream.gzippedKb, { atMost: 80 });
  checkBound("Share of vad-web's main-thread time", melstream.mainThreadMs / peer.mainThreadMs, { atMost: 0.1 });
  checkBound('Share of the renderer time that vad-web adds', addedShare('rendererMs'), { atMost: 0.2 });
  checkBound('Share of the memory that vad-web adds', addedShare('memoryMb'), { atMost: 0.2 });
}

const { values: flags, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '60' } },
  allowPositionals: true,
});
const seconds = positiveNumber('--seconds', flags.seconds);
const recordings = await readRecordings(onlyFolder(positionals));
const names = Object.keys(PAGES) as PageName[];

const folder = mkdtempSync(join(tmpdir(), 'melstream-utterances-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const microphone = join(folder, 'microphone.wav');
writeFileSync(microphone, microphoneFile(recordings, WARM_UP_SECONDS + seconds));
const site = await buildPages(folder);

const requested = new Set<string>();
const server = await preview({
  configFile: false,
  root: folder,
  build: { outDir: site },
  preview: { port: 0 },
  plugins: [noteRequests(requested)],
});
const browser = await chromium.launch(
  chromiumOptions('--autoplay-policy=no-user-gesture-required', `--use-file-for-fake-audio-capture=${microphone}`),
);
try {
  const listeners: Listener[] = [];
  for (const name of names) {
    listeners.push(await openListener(browser, `${server.resolvedUrls!.local[0]}${name}/index.html`));
  }
  await sleep(1000 * WARM_UP_SECONDS);
  const measured = await Promise.all(listeners.map((listener) => measure(listener, seconds)));

  const gzippedKb = (name: PageName): number =>
    [...requested]
      .filter((path) => path.startsWith(`/${name}/`))
      .reduce((sum, path) => sum + gzipSync(readFileSync(join(site, path))).length / 1000, 0);
  const costs = names.map((name, at) => [name, { ...measured[at]!, gzippedKb: gzippedKb(name) }]);
  console.log(`Chromium ${browser.version()}, ${seconds} s after ${WARM_UP_SECONDS} s of warming up\n`);
  report(Object.fromEntries(costs));
} finally {
  await browser.close();
  await server.close();
}

// npm run bench -- long-file [RECORDING] [--minutes 60] [--only REGEX] [--trace] [--screenshot FILE.png]
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { listen } from '../../../test/support/file-server.js';
import { userFile, userPath, wholeNumber } from '../../arguments.js';
import { checkBound } from '../../bounds.js';
import { cachedFolder } from '../../cache.js';
import { installPackages } from '../../packages.js';
import { figure, markdownTable } from '../format.js';

const { values: flags, positionals } = parseArgs({
  options: {
    minutes: { type: 'string', default: '60' },
    only: { type: 'string', default: '' },
    trace: { type: 'boolean' },
    screenshot: { type: 'string' },
  },
  allowPositionals: true,
});
const MINUTES = wholeNumber('--minutes', flags.minutes);
const SHORT_MINUTES = 6;
const recording = positionals[0] && userFile(positionals[0]);

/** A sweep on the left, and noise that swells on the right. */
const SYNTHETIC = 'aevalsrc=0.3*sin(2*PI*(100+60*t)*t)|(random(0)-0.5)*0.3*(1+sin(t)):s=44100';

/** One minute of 128 kbit/s stereo, repeated without encoding it again. */
function makeMp3(minutes: number): string {
  const ffmpeg = (...args: string[]) => execFileSync('ffmpeg', ['-v', 'error', '-nostdin', ...args]);
  const source = recording ? ['-stream_loop', '-1', '-i', recording] : ['-f', 'lavfi', '-i', SYNTHETIC];
  const key = recording ? readFileSync(recording) : SYNTHETIC;
  const minute = cachedFolder('mp3-minute', [key], (folder) =>
    ffmpeg(...source, ...'-vn -t 60 -ar 44100 -ac 2 -b:a 128k'.split(' '), join(folder, 'a.mp3')),
  );
  const whole = cachedFolder('mp3-long', [key, String(minutes)], (folder) =>
    ffmpeg('-stream_loop', String(minutes - 1), '-i', join(minute, 'a.mp3'), '-c', 'copy', join(folder, 'a.mp3')),
  );
  return join(whole, 'a.mp3');
}

const FOLDERS = {
  page: import.meta.dirname,
  library: join(import.meta.dirname, '../../../dist/standalone'),
  wavesurfer: join(installPackages('wavesurfer', { 'wavesurfer.js': '8.1.2' }), 'wavesurfer.js/dist'),
};

const PAGE = `<!doctype html><input type="file"><audio controls></audio>
<main style="width: 1200px"><canvas style="width: 100%; height: 128px"></canvas><canvas style="width: 100%; height: 256px"></canvas></main>`;

const server = await listen(({ url }, response) => {
  const [, folder, ...path] = url.split('/');
  if (folder in FOLDERS) {
    response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(readFileSync(join(FOLDERS[folder], ...path)));
  } else {
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(PAGE);
  }
});

/** The most memory that a process has held, by Linux's count. */
const peakMegabytes = (id: number): number =>
  (1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1])) / 1e6;

/** By the main thread's own clock, which other work on the machine does not stretch. */
function longestTaskCpuMs(trace: Buffer): number {
  const { traceEvents } = JSON.parse(trace.toString());
  const mainThreads = traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid);
  const tasksOf = (thread: number) => traceEvents.filter(({ tid, tdur }) => tdur && tid === thread);
  // The browser starts spare renderers too. The page's has by far the most tasks.
  const [tasks] = mainThreads.map(tasksOf).sort((first, second) => second.length - first.length);
  return tasks.reduce((longest, { tdur }) => Math.max(longest, tdur / 1000), 0);
}

/** Each case has a browser of its own, so that the peak is its own. */
async function measure(contender: string, minutes: number) {
  const file = makeMp3(minutes);
  const browser = await chromium.launch(chromiumOptions());
  let watch: NodeJS.Timeout;
  try {
    const page = await browser.newPage();
    await page.goto(server.origin);
    await page.locator('input').setInputFiles(file);
    const session = await browser.newBrowserCDPSession();
    const processes = async () => (await session.send('SystemInfo.getProcessInfo')).processInfo;
    const cpuSeconds = async () => (await processes()).reduce((sum, { cpuTime }) => sum + cpuTime, 0);
    const renderers = (await processes()).filter(({ type }) => type === 'renderer');
    let megabytes = 0;
    const notePeak = () => {
      megabytes = Math.max(megabytes, ...renderers.map(({ id }) => peakMegabytes(id)));
    };
    notePeak();
    const [cpuBefore, emptyMegabytes] = [await cpuSeconds(), megabytes];
    // Now and then Chromium resets the count.
    watch = setInterval(notePeak, 100);
    if (flags.trace) await browser.startTracing(page, { categories: ['toplevel'] });
    const result = await page.evaluate(`import('/page/page.js').then(({ measure }) => measure('${contender}'))`);
    notePeak();
    const figures = {
      ...result,
      cpuSeconds: (await cpuSeconds()) - cpuBefore,
      megabytes,
      emptyMegabytes,
    };
    if (flags.trace) figures.longestTaskMs = longestTaskCpuMs(await browser.stopTracing());
    if (flags.screenshot && contender === 'melstream') await page.screenshot({ path: userPath(flags.screenshot) });
    return { label: `${contender}, ${minutes} minutes`, version: browser.version(), ...figures };
  } finally {
    clearInterval(watch);
    await browser.close();
  }
}

const measureIfChosen = (contender: string, minutes: number) =>
  `${contender}, ${minutes} minutes`.match(flags.only) ? measure(contender, minutes) : undefined;

try {
  const short = MINUTES > SHORT_MINUTES ? await measureIfChosen('melstream', SHORT_MINUTES) : undefined;
  const ours = await measureIfChosen('melstream', MINUTES);
  const peer = await measureIfChosen('wavesurfer', MINUTES);
  const rows = [short, ours, peer].filter(Boolean);
  console.log(`Chromium ${rows[0]?.version}. The empty page's renderer takes ${figure(rows[0]?.emptyMegabytes)} MB.\n`);
  console.log(
    markdownTable([
      [
        'Stereo MP3, drawn',
        'Seconds',
        'CPU seconds',
        'First picture, s',
        'Longest task, ms',
        'Peak MB',
        'Of which the result',
      ],
      ...rows.map((row) => [
        row.label,
        ...[row.seconds, row.cpuSeconds, row.firstPictureSeconds].map(figure),
        row.longestTaskMs > 0 ? figure(row.longestTaskMs) : 'under 50',
        figure(row.megabytes),
        row.resultBytes > 0 ? figure(row.resultBytes / 1e6) : '',
      ]),
    ]),
  );
  if (ours) {
    checkBound('Minutes that were drawn', ours.duration / 60, { atLeast: 0.999 * MINUTES, atMost: 1.002 * MINUTES });
    checkBound('Peak MB', ours.megabytes, { atMost: 400 });
    checkBound('Seconds to the first picture', ours.firstPictureSeconds, { atMost: 1 });
    checkBound('The longest task, ms', ours.longestTaskMs, { atMost: 100 });
  }
  if (peer) checkBound('Minutes that wavesurfer.js drew', peer.duration / 60, { atLeast: 0.999 * MINUTES });
  if (ours && peer) checkBound("Our time as a share of wavesurfer.js's", ours.seconds / peer.seconds, { atMost: 0.5 });
  if (ours && short) {
    const beyondResult = ({ megabytes, resultBytes }) => megabytes - resultBytes / 1e6;
    // When garbage is collected moves the peak by some percent.
    checkBound('Memory beyond the result, long over short', beyondResult(ours) / beyondResult(short), { atMost: 1.1 });
  }
} finally {
  server.close();
}

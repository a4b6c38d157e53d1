// Runs three real models live at 48 kHz with the manual's recipes, and compares each with its own front end.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import type { Plugin } from 'vite';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { startServer, withoutIsolation } from '../../../test/support/server.js';
import { noise } from '../../../test/support/signals.js';
import { UsageError, userFolder } from '../../arguments.js';
import { checkBound } from '../../bounds.js';
import { installPackages } from '../../packages.js';
import { type Oracle, startOracle } from '../oracle.js';
import { type Recording, readRecordings } from '../recordings.js';
import type { LiveRun } from './page.js';
import { HEADINGS, type ModelName, readRecipe, serveRecipes } from './recipes.js';

const MODEL_FILES = ['fireredvad_stream_vad_with_cache.onnx', 'cmvn.ark', 'ds_cnn_s.onnx', 'alexa.tflite'];

const RATE = 16000;
const MIN_AGREEMENT = 0.97;
/** Programmes that play at once. */
const LANES = 4;
/** The pause before each recording, and after the last. A wake word's score peaks within it. */
const GAP_SECONDS = 0.6;

const TFLITE = {
  '@tensorflow/tfjs-core': '4.9.0',
  '@tensorflow/tfjs-backend-cpu': '4.9.0',
  '@tensorflow/tfjs-tflite': '0.0.1-alpha.10',
};
const TFLITE_SCRIPTS = ['tfjs-core/dist/tf-core', 'tfjs-backend-cpu/dist/tf-backend-cpu', 'tfjs-tflite/dist/tf-tflite'];

interface Slot extends Recording {
  /** Seconds into its programme. */
  start: number;
  end: number;
}

/** Each model's own front end, and what is counted of its decisions. They are `step` seconds apart. */
function describeModels(folder: string) {
  const mfcc = { window_size: 640, stride: 320, magnitude_squared: true, dct_coefficient_count: 10 };
  return {
    voice: {
      reference: 'fireredvad',
      args: { cmvn: join(folder, 'cmvn.ark') },
      feature: 'logMel',
      step: 0.01,
      unit: 'frames',
    },
    keywords: { reference: 'tf-mfcc-op', args: mfcc, feature: 'mfcc', step: 0.1, unit: 'windows' },
    alexa: { reference: 'pymicro-features', args: {}, feature: 'logMel', step: 0.03, unit: 'clips' },
  };
}

/** Deals the recordings to the lanes, each to the one that is shortest so far. */
function schedule(recordings: Recording[]): Slot[][] {
  const lanes: Slot[][] = Array.from({ length: Math.min(LANES, recordings.length) }, () => []);
  for (const recording of recordings) {
    const lane = lanes.reduce((shortest, other) => (secondsOf(other) < secondsOf(shortest) ? other : shortest));
    const start = Math.ceil(secondsOf(lane) * 10) / 10;
    lane.push({ ...recording, start, end: start + recording.samples.length / RATE });
  }
  return lanes;
}

function secondsOf(lane: Slot[]): number {
  return (lane.at(-1)?.end ?? 0) + GAP_SECONDS;
}

/**
 * A lane's recordings one after another, over hiss of one 16-bit step. No microphone gives exact zeros, and none
 * would outlast the way to 48 kHz, so a model would hear a floor on one side only.
 */
function programmeOf(lane: Slot[]): Float32Array {
  const length = RATE * Math.ceil(secondsOf(lane) + 1);
  const samples = noise(length, 1, 1).map((value) => Math.round(value) / 32768);
  for (const slot of lane) {
    const first = Math.round(slot.start * RATE);
    for (const [at, sample] of slot.samples.entries()) samples[first + at]! += sample;
  }
  return samples;
}

function afterSilence(seconds: number, samples: Float32Array): Float32Array {
  const delayed = new Float32Array(Math.round(seconds * RATE) + samples.length);
  delayed.set(samples, delayed.length - samples.length);
  return delayed;
}

/** Serves each of these sounds at /programmes/INDEX. */
function serveProgrammes(sounds: Buffer[]): Plugin {
  return {
    name: 'programmes',
    configureServer({ middlewares }) {
      middlewares.use('/programmes', ({ url }, response) => response.end(sounds[Number(url!.slice(1))]));
    },
  };
}

async function askFor(oracle: Oracle, feature: string, reference: string, args: object, samples: Float32Array) {
  const reply = await oracle.ask(reference, args, samples);
  if ('refusal' in reply) throw new Error(`${reference} failed: ${reply.refusal}`);
  return reply.matrices[feature]!;
}

async function openPage(page: Page, origin: string, folder: string): Promise<void> {
  const runtime = join(installPackages('tflite', TFLITE), '@tensorflow');
  const serve = (prefix: string, pathOf: (name: string) => string) =>
    page.route(`${origin}/${prefix}/*`, (route) =>
      route.fulfill({ path: pathOf(route.request().url().split('/').at(-1)!) }),
    );
  await serve('models', (name) => join(folder, name));
  await serve('wasm', (name) => join(runtime, 'tfjs-tflite/wasm', name));
  await page.goto(`${origin}/test/support/blank.html`);
  for (const script of TFLITE_SCRIPTS) await page.addScriptTag({ path: join(runtime, `${script}.min.js`) });
  // The runtime warns on every call that it converts its input to 8 bits.
  await page.evaluate("tflite.setWasmPath('/wasm/'); console.warn = () => {}");
}

const [modelFolder, recordingFolder, ...extra] = process.argv.slice(2);
if (!recordingFolder || extra.length > 0)
  throw new UsageError(`Name two folders: one with ${MODEL_FILES.join(', ')}, and one of recordings.`);
const folder = userFolder(modelFolder);
const missing = MODEL_FILES.filter((name) => !existsSync(join(folder, name)));
if (missing.length > 0) throw new UsageError(`${folder} lacks ${missing.join(', ')}.`);
const recordings = (await readRecordings(recordingFolder)).filter(({ rate }) => rate === RATE);
if (recordings.length === 0) throw new UsageError(`No recording in ${recordingFolder} is at ${RATE} Hz.`);
const lanes = schedule(recordings);
const names = Object.keys(HEADINGS) as ModelName[];
console.error(`Playing ${recordings.length} recordings. That takes ${Math.ceil(Math.max(...lanes.map(secondsOf)))} s.`);

const oracle = startOracle();
const programmes = lanes.map(programmeOf);
const sounds: Buffer[] = [];
for (const programme of programmes) {
  const { data } = await askFor(oracle, 'samples', 'upsampled', { factor: 48000 / RATE }, programme);
  sounds.push(Buffer.from(data, 'base64'));
}

const server = await startServer([serveRecipes, serveProgrammes(sounds)]);
const browser = await chromium.launch(chromiumOptions('--autoplay-policy=no-user-gesture-required'));
try {
  const page = await browser.newPage();
  await openPage(page, withoutIsolation(server.origin), folder);
  const inPage = <T>(call: string, ...args: unknown[]): Promise<T> =>
    page.evaluate(async ([module, name, list]) => (await import(module))[name](...list), [
      '/research/parity/models/page.ts',
      call,
      args,
    ] as const);
  const runs = await Promise.all(lanes.map((_, index) => inPage<LiveRun[]>('playLive', names, `/programmes/${index}`)));

  for (const [at, name] of names.entries()) {
    const { reference, args, feature, step, unit } = describeModels(folder)[name];
    const own: unknown[] = [];
    const live: unknown[] = [];
    let skipped = 0;
    for (const [index, lane] of lanes.entries()) {
      const run = runs[index]![at]!;
      const { data, shape } = await askFor(
        oracle,
        feature,
        reference,
        args,
        afterSilence(run.lead, programmes[index]!),
      );
      const replayed = await inPage<unknown[]>('replay', name, data, shape[1]);
      // The pauses are not counted, as any front end agrees on them.
      const counted = (decisions: unknown[]): unknown[] =>
        lane.flatMap(({ start, end }) => {
          const indexAt = (seconds: number): number => Math.round((run.lead + seconds) / step);
          if (unit === 'clips') return decisions.slice(indexAt(start), indexAt(end + GAP_SECONDS)).includes(true);
          return decisions.slice(indexAt(start), indexAt(end));
        });
      own.push(...counted(replayed));
      live.push(...counted(run.decisions));
      skipped += run.skipped;
    }

    const same = own.filter((decision, index) => decision === live[index]).length;
    const tally = (decisions: unknown[]): string =>
      [...new Set(decisions)]
        .sort()
        .map((kind) => `${kind} ${decisions.filter((it) => it === kind).length}`)
        .join(', ');
    console.log(`${HEADINGS[name]}, in ${readRecipe(name).lines.length} lines:`);
    console.log(`  ${same} of ${own.length} ${unit} are the same (${((100 * same) / own.length).toFixed(2)}%)`);
    console.log(`  Its own front end: ${tally(own)}\n  Live at 48 kHz:    ${tally(live)}; ${skipped} windows lost`);
    checkBound('Share of decisions that are the same', same / own.length, { atLeast: MIN_AGREEMENT });
  }
} finally {
  await Promise.all([oracle.close(), browser.close(), server.close()]);
}

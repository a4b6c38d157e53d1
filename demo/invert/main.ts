import { wrap } from 'comlink';
import type { Analysis, Feature } from 'melstream';
import { createSpectrogram, type Spectrogram, type SpectrogramOptions } from 'melstream/view';
import { decodeFile } from '../common/decode.js';
import { record } from '../common/microphone.js';
import { attempt, find, showError } from '../common/page.js';
import { Player, type Source } from '../common/player.js';
import type { Sound } from '../common/sound.js';
import { createSourcePicker } from '../common/source-picker.js';
import type { Task } from '../common/task.js';
import { frontEnd, RATE } from './front-end.js';
import type { Rebuild, Result } from './worker.js';

const LONGEST_SECONDS = 10;
const RANGE_DB = 80;

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
worker.onerror = () => showError('The Worker did not load. Reload the page.');
const rebuild = wrap<Rebuild>(worker);

const status = find('#status');
const invitation = status.textContent;
const slider = (name: string): HTMLInputElement => find(`#${name}`);
const playButton = (panel: string): HTMLButtonElement => find(`#${panel} button`);

let player: Player | undefined;
let sound: Sound | undefined;
let views: Pick<Spectrogram, 'dispose'>[] = [];
/** Counts changes, so that the answer to an earlier request is dropped. */
let turn = 0;

async function start(source: Source, task: Task): Promise<void> {
  clear();
  if (source instanceof MediaStream) sound = await listen(source, task);
  else sound = source instanceof File ? await decodeFile(source, task, LONGEST_SECONDS + 1) : source;
  await update();
}

/** Stops the playback too, which the microphone would otherwise hear. */
function clear(): void {
  turn++;
  sound = undefined;
  player?.stop();
  for (const view of views.splice(0)) view.dispose();
  for (const panel of ['original', 'mel', 'mfcc']) playButton(panel).disabled = true;
  for (const fact of document.querySelectorAll('.facts dd')) fact.textContent = '–';
  status.textContent = invitation;
}

function listen(microphone: MediaStream, task: Task): Promise<Sound> {
  return record(microphone, task, {
    seconds: 4,
    config: frontEnd(),
    canvas: find<HTMLCanvasElement>('#original .sound'),
  });
}

async function update(): Promise<void> {
  if (!sound) return;
  const ownTurn = ++turn;
  const clip = { ...sound, samples: sound.samples.slice(0, LONGEST_SECONDS * sound.rate) };
  const extent = clip.samples.length < sound.samples.length ? `the first ${LONGEST_SECONDS} seconds of ` : '';
  const settings = { bands: slider('bands').valueAsNumber, iterations: slider('iterations').valueAsNumber };
  status.textContent = 'Building…';
  try {
    const result = await rebuild(clip, settings);
    if (ownTurn !== turn) return;
    show(clip, result);
    status.textContent = `Ready: ${extent}${clip.name}. Press Play to compare.`;
  } catch (error) {
    if (ownTurn !== turn) return;
    clear();
    throw error;
  }
}

function show(clip: Sound, result: Result): void {
  const { original } = result;
  const peakDb = 20 * Math.log10(original.magnitude.data.reduce((a, b) => Math.max(a, b)));
  const topDb = 10 * Math.round(peakDb / 10);
  const spectrum = { feature: 'magnitude', range: [topDb - RANGE_DB, topDb] } as const;
  for (const view of views) view.dispose();
  views = [];
  draw('#original .sound', original, spectrum);
  offer('original', clip);
  for (const feature of ['mel', 'mfcc'] as const) {
    const rebuilt = result[feature];
    draw(`#${feature} .sound`, rebuilt.spectrum, spectrum);
    draw(`#${feature} .features`, original, feature === 'mel' ? { feature } : { feature, range: [-80, 80] });
    find(`#${feature} .numbers`).textContent = rebuilt.numbersPerSecond.toLocaleString('en');
    find(`#${feature} .distance`).textContent = `${rebuilt.errorDb.toFixed(1)} dB`;
    find(`#${feature} .time`).textContent = `${Math.round(rebuilt.milliseconds)} ms`;
    offer(feature, { name: feature, samples: withoutClipping(rebuilt.samples), rate: RATE });
  }
}

function draw<F extends Feature>(selector: string, analysis: Analysis<F>, options: SpectrogramOptions<F>): void {
  views.push(createSpectrogram(find<HTMLCanvasElement>(selector), analysis, options));
}

function offer(panel: string, clip: Sound): void {
  playButton(panel).disabled = false;
  playButton(panel).onclick = () =>
    attempt(() => {
      player ??= new Player();
      return player.play(clip, { loop: false });
    });
}

/** New phases make new peaks, which can pass ±1. */
function withoutClipping(samples: Sound['samples']): Sound['samples'] {
  const peak = samples.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 1);
  return samples.map((sample) => sample / peak);
}

for (const input of [slider('bands'), slider('iterations')]) {
  const showValue = (): void => {
    find('output', input.parentElement!).textContent = input.value;
  };
  showValue();
  input.oninput = showValue;
  input.onchange = () => attempt(update);
}
createSourcePicker(find('#sources'), { start });

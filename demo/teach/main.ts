import { loadModel } from 'melstream/learn';
import { createSpectrogram } from 'melstream/view';
import { attempt, find, showError } from '../common/page.js';
import { createSourcePicker } from '../common/source-picker.js';
import { type Ear, openEar, record } from './ear.js';
import { createLessons, TAKE_SECONDS } from './lessons.js';
import { describeModel, methods, type SoundModel } from './methods.js';
import { recognise } from './recognise.js';

const fitButton = find<HTMLButtonElement>('#fit');
const cancelButton = find<HTMLButtonElement>('#cancel');
const saveButton = find<HTMLButtonElement>('#save');
const modelFile = find<HTMLInputElement>('#model-file');
const progress = find<HTMLProgressElement>('progress');
const status = find('#fit-status');

let ear: Ear | undefined;
let isPlaying = false;
let model: SoundModel | undefined;
let stopRecognising: (() => Promise<void>) | undefined;
let lastRestart = Promise.resolve();

/** Recognises with the present model, if there is one and something plays. */
function restart(): void {
  lastRestart = lastRestart
    .then(async () => {
      await stopRecognising?.();
      stopRecognising = model && ear && isPlaying ? await recognise(model, ear.player) : undefined;
    })
    .catch(showError);
}

function report(fraction: number, text: string): void {
  progress.value = fraction;
  status.textContent = text;
}

function showModel(): void {
  report(model ? 1 : 0, model ? describeModel(model) : 'No model yet.');
  saveButton.disabled = !model;
}

function useModel(next: SoundModel): void {
  model = next;
  showModel();
  restart();
}

createSourcePicker(find('#sources'), {
  async start(source) {
    if (!ear) {
      ear = await openEar();
      createSpectrogram(find<HTMLCanvasElement>('canvas'), ear.analyzer, { feature: 'logMel' });
    }
    await ear.player.play(source);
    isPlaying = true;
    restart();
  },
  stop() {
    ear?.player.stop();
    isPlaying = false;
    restart();
  },
});

const readTakes = createLessons(find('#lessons'), (onProgress) => {
  if (!ear || !isPlaying) throw new Error('Nothing is playing. Press Microphone, then Record.');
  return record(ear, TAKE_SECONDS, onProgress);
});

fitButton.onclick = async () => {
  const fit = methods[find<HTMLSelectElement>('#method').value as SoundModel['kind']];
  const controller = new AbortController();
  cancelButton.onclick = () => controller.abort();
  [fitButton.hidden, cancelButton.hidden] = [true, false];
  await attempt(async () => {
    try {
      useModel(await fit(readTakes(), report, controller.signal));
    } catch (error) {
      showModel();
      if (!controller.signal.aborted) throw error;
    }
  });
  [fitButton.hidden, cancelButton.hidden] = [false, true];
};

saveButton.onclick = () => {
  const href = URL.createObjectURL(new Blob([JSON.stringify(model)], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: 'melstream-model.json' }).click();
  URL.revokeObjectURL(href);
};

find('#load').onclick = () => modelFile.click();
modelFile.onchange = () => {
  const file = modelFile.files?.[0];
  // Otherwise the same file could not be chosen twice.
  modelFile.value = '';
  if (!file) return;
  void attempt(async () => {
    const loaded = loadModel(await file.text());
    if (loaded.kind === 'basis') throw new Error(`“${file.name}” holds a basis, which names no sounds.`);
    useModel(loaded);
  });
};

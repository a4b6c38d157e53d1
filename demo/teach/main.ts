import { loadModel, type StoredModel } from 'melstream/learn';
import { createSpectrogram } from 'melstream/view';
import { attempt, find, showError } from '../common/page.js';
import { createSourcePicker } from '../common/source-picker.js';
import { builtInSound } from '../common/tune.js';
import { synthesizeAlexa } from '../keyword/voice.js';
import { type Ear, listen, openEar } from './ear.js';
import { createLessons, stopRecording } from './lessons.js';
import { describeModel, methods, type TaughtModel } from './methods.js';
import { recognise } from './recognise.js';
import { cutSound, cutWords } from './takes.js';

const method = find<HTMLSelectElement>('#method');
const fitButton = find<HTMLButtonElement>('#fit');
const cancelButton = find<HTMLButtonElement>('#cancel');
const saveButton = find<HTMLButtonElement>('#save');
const modelFile = find<HTMLInputElement>('#model-file');
const progress = find<HTMLProgressElement>('progress');
const status = find('#fit-status');

let ear: Ear | undefined;
let isPlaying = false;
let model: TaughtModel | undefined;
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

const teachesWords = (): boolean => method.value === 'words';

function showLessons(): void {
  stopRecording();
  find('#words').hidden = !teachesWords();
  find('#sounds').hidden = teachesWords();
}

function listenToSource(signal: AbortSignal): AsyncIterable<Float32Array> {
  if (!ear || !isPlaying) throw new Error('Nothing is playing. Press Microphone, then Record.');
  return listen(ear, signal);
}

function report(fraction: number, text: string): void {
  progress.value = fraction;
  status.textContent = text;
}

function showModel(): void {
  report(model ? 1 : 0, model ? describeModel(model) : 'No model yet.');
  saveButton.disabled = !model;
}

function useModel(next: TaughtModel): void {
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
  builtIn: () => (teachesWords() ? synthesizeAlexa() : builtInSound()),
  stop() {
    stopRecording();
    ear?.player.stop();
    isPlaying = false;
    restart();
  },
});

const readWords = createLessons(find('#words .lessons'), {
  noun: 'word',
  names: ['Alexa', 'Lights on', 'Stop'],
  fewest: 1,
  cut: cutWords,
  listen: listenToSource,
});
const readSounds = createLessons(find('#sounds .lessons'), {
  noun: 'sound',
  names: ['Hum', 'Whistle', 'Hiss'],
  fewest: 2,
  cut: cutSound,
  listen: listenToSource,
});
method.onchange = showLessons;
// A browser may restore the last choice on a reload.
showLessons();

fitButton.onclick = async () => {
  const fit = methods[method.value as TaughtModel['kind']];
  const readTakes = teachesWords() ? readWords : readSounds;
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
    const loaded = loadModel<StoredModel['kind']>(await file.text());
    if (loaded.kind === 'basis') throw new Error(`“${file.name}” holds a basis, which names no sounds.`);
    useModel(loaded);
  });
};

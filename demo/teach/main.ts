import { createSpectrogram } from 'melstream/view';
import { find, showError } from '../common/page.js';
import { createSourcePicker } from '../common/source-picker.js';
import { builtInSound } from '../common/tune.js';
import { synthesizeAlexa } from '../keyword/voice.js';
import { type Ear, listen, openEar } from './ear.js';
import { createLessons, stopRecording } from './lessons.js';
import type { TaughtModel } from './methods.js';
import { createModelPanel } from './model-panel.js';
import { recognise } from './recognise.js';
import { cutSound, cutWords } from './takes.js';

const method = find<HTMLSelectElement>('#method');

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
      find('#waiting').hidden = stopRecognising !== undefined;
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

createSourcePicker(find('#sources'), {
  async start(source) {
    if (!ear) {
      ear = await openEar();
      createSpectrogram(find<HTMLCanvasElement>('canvas'), ear.analyzer, { feature: 'logMel' });
    }
    await ear.player.play(source);
    // A take is not made of two sources.
    stopRecording();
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

createModelPanel({
  readLessons: () => ({
    kind: method.value as TaughtModel['kind'],
    lessons: teachesWords() ? readWords() : readSounds(),
  }),
  onModel(next) {
    model = next;
    restart();
  },
});

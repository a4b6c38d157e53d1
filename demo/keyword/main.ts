import { createTrigger, presets } from 'melstream';
import { createSpectrogram, type Spectrogram } from 'melstream/view';
import { LiveAnalysis } from '../common/live-analysis.js';
import { find, showError, showText } from '../common/page.js';
import { createSourcePicker } from '../common/source-picker.js';
import { unlessCancelled } from '../common/task.js';
import { THRESHOLD } from './settings.js';
import { synthesizeAlexa } from './voice.js';
import { type Listen, loadWakeWord } from './wake-word.js';
import type { Score } from './worker.js';

/** How long the page shows that it has heard a word. */
const VERDICT_SECONDS = 1;

const trigger = createTrigger({ threshold: THRESHOLD });
const picture = find<HTMLCanvasElement>('#picture');
let view: Pick<Spectrogram, 'dispose'> | undefined;
let models: Promise<Listen> | undefined;
let isPlaying = false;
let detections = 0;
let heardAt = Number.NEGATIVE_INFINITY;

function showVerdict(text: string, heard = false): void {
  showText('#verdict', text);
  find('#detector').classList.toggle('heard', heard);
}

function showScore({ value, time, milliseconds, dropped }: Score): void {
  if (!isPlaying) return;
  if (trigger.push(value, time)) {
    detections++;
    heardAt = time;
  }
  const heard = time - heardAt <= VERDICT_SECONDS;
  showVerdict(heard ? 'Heard “Alexa”' : 'Listening…', heard);
  find<HTMLMeterElement>('#meter').value = value;
  showText('#score', value.toFixed(2));
  showText('#detections', detections);
  showText('#cost', `${milliseconds.toFixed(0)} ms`);
  showText('#dropped', dropped);
}

/** Loads them once, or again after a failure. */
function loadModels(): Promise<Listen> {
  models ??= loadWakeWord().catch((error: unknown) => {
    models = undefined;
    throw error;
  });
  return models;
}

const live = new LiveAnalysis({
  features: ['logMel'],
  config: presets.openWakeWord(),
  onOpen(analyzer) {
    view?.dispose();
    view = createSpectrogram(picture, analyzer, { feature: 'logMel', seconds: 6, range: [4, 12] });
    showText('#transport', analyzer.info.transport);
    loadModels()
      .then((listen) => listen(analyzer, showScore))
      .catch(showError);
  },
});

createSourcePicker(find('#sources'), {
  builtIn: synthesizeAlexa,
  async start(source, task) {
    task.report('Loading the models…');
    await unlessCancelled(loadModels(), task);
    await live.start(source, task);
    isPlaying = true;
    showVerdict('Warming up…');
  },
  async stop() {
    isPlaying = false;
    await live.stop();
    showVerdict('Choose a source');
  },
});

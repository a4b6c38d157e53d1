import { wrap } from 'comlink';
import { coalesce } from '../common/coalesce.js';
import { NOT_LOADED } from '../common/messages.js';
import { attempt, find, labelSlider, showError, showText } from '../common/page.js';
import type { Sound } from '../common/sound.js';
import { createSourcePicker } from '../common/source-picker.js';
import { takeClip } from './clip.js';
import { showResult, stopPlaying } from './panels.js';
import type { Rebuild } from './worker.js';

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
worker.onerror = () => showError(NOT_LOADED);
const rebuild = wrap<Rebuild>(worker);

const bands = find<HTMLInputElement>('#bands');
const iterations = find<HTMLInputElement>('#iterations');

/** Only a usable sound replaces it. */
let lastClip: Sound | undefined;

const update = coalesce(async () => {
  const clip = lastClip;
  if (!clip) return;
  showText('#status', 'Building…');
  const result = await rebuild(clip.samples, { bands: bands.valueAsNumber, iterations: iterations.valueAsNumber });
  showResult(clip, result);
  showText('#status', `Ready: ${clip.name}. Press Play to compare.`);
});

for (const slider of [bands, iterations]) {
  labelSlider(slider);
  slider.onchange = () => attempt(update);
}

createSourcePicker(find('#sources'), {
  async start(source, task) {
    // The microphone would hear it.
    stopPlaying();
    lastClip = await takeClip(source, task);
    update().catch(showError);
  },
});

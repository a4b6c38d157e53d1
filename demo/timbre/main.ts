import { wrap } from 'comlink';
import type { TimbreCode } from 'melstream/timbre';
import { coalesce } from '../common/coalesce.js';
import { NOT_LOADED } from '../common/messages.js';
import { attempt, find, labelSlider, showError, showText } from '../common/page.js';
import { Keyboard, MIDDLE_C } from './keyboard.js';
import { noteName } from './note-name.js';
import { createPicture } from './picture.js';
import { createSlot } from './slot.js';
import { Speaker } from './speaker.js';
import type { Shown, Studio } from './worker.js';

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
worker.onerror = () => showError(NOT_LOADED);
const studio = wrap<Studio>(worker);

const speaker = new Speaker();
const slider = find<HTMLInputElement>('#amount');
const draw = createPicture(find('#blend'));
const codes: { first?: TimbreCode; second?: TimbreCode } = {};
/** The notes of the present blend, so that a key sounds at once the second time. */
const rendered = new Map<number, Promise<Shown>>();
let lastNote = MIDDLE_C;

/** Builds a note of the blend and draws it. It gives nothing until both sounds are there, or if the blend changes. */
async function show(note: number): Promise<Shown | undefined> {
  const { first, second } = codes;
  if (!first || !second) return undefined;
  const percent = slider.valueAsNumber;
  const rendering = rendered.get(note) ?? studio.render(first, second, percent / 100, note);
  rendered.set(note, rendering);
  lastNote = note;
  const shown = await rendering;
  if (rendered.get(note) !== rendering) return undefined;
  if (note === lastNote) {
    draw(shown);
    showText('#blend [role=status]', `${noteName(note)}, ${percent}% of the way to the second note.`);
  }
  return shown;
}

function play(note: number, released?: Promise<void>): Promise<void> {
  return attempt(async () => {
    speaker.wake();
    const shown = await show(note);
    if (shown) speaker.play(shown.sound, released);
  });
}

function addSlot(name: keyof typeof codes, instrument: string): void {
  createSlot(find(`#${name}`), {
    instrument,
    speaker,
    encode: (sound) => studio.encode(sound),
    onChange({ code }) {
      codes[name] = code;
      rendered.clear();
      return show(lastNote);
    },
  });
}

const playNewBlend = coalesce(() => {
  speaker.stop();
  return play(lastNote);
});

labelSlider(slider, (percent) => `${percent}%`);
slider.oninput = () => rendered.clear();
slider.onchange = playNewBlend;
addSlot('first', 'Flute');
addSlot('second', 'Plucked string');
new Keyboard(find('#keys'), play);

import { timbreConfig } from 'melstream/timbre';
import { decodeFile } from '../common/decode.js';
import { openMicrophone, record } from '../common/microphone.js';
import { attempt, find, onFileChosen, showText } from '../common/page.js';
import type { Sound } from '../common/sound.js';
import { runTask, type Task } from '../common/task.js';
import { builtInNote, INSTRUMENTS } from './instruments.js';
import { noteName } from './note-name.js';
import { createPicture } from './picture.js';
import type { Speaker } from './speaker.js';
import type { Encoded } from './worker.js';

const RECORDED_SECONDS = 3;
/** How much of a long file is searched for a note. */
const SEARCHED_SECONDS = 10;
/** The entry in the list that keeps the last recording or file. */
const OWN = 'Your own';

export interface SlotOptions {
  /** The built-in note to begin with. */
  instrument: string;
  speaker: Speaker;
  encode(sound: Sound): Promise<Encoded>;
  onChange(encoded: Encoded): unknown;
}

async function recordNote(task: Task): Promise<Sound> {
  const options = { seconds: RECORDED_SECONDS, config: timbreConfig, prompt: 'Hold one note, from C2 to C6.' };
  return record(await openMicrophone(task), task, options);
}

async function readFile(file: File, task: Task): Promise<Sound> {
  const { name, samples, rate, isCut } = await decodeFile(file, task, SEARCHED_SECONDS);
  return { name: isCut ? `the first ${SEARCHED_SECONDS} seconds of ${name}` : name, samples, rate };
}

/** Runs the panel in which one of the two notes is chosen. A choice that fails leaves the last one in place. */
export function createSlot(panel: HTMLElement, { instrument, speaker, encode, onChange }: SlotOptions): void {
  const button = (name: string): HTMLButtonElement => find(`[name=${name}]`, panel);
  const list = find<HTMLSelectElement>('select', panel);
  const draw = createPicture(panel);
  const ownOption = Object.assign(new Option(OWN), { disabled: true });
  list.append(...Object.keys(INSTRUMENTS).map((name) => new Option(name)), ownOption);
  list.value = instrument;

  /** By their entries in the list. */
  const notes = new Map<string, Encoded>();
  let chosen = instrument;
  let waitingChoices = 0;

  async function use(entry: string): Promise<void> {
    const encoded = notes.get(entry) ?? (await encode(builtInNote(entry)));
    notes.set(entry, encoded);
    chosen = entry;
    draw(encoded);
    showText(find('[role=status]', panel), `Heard ${noteName(encoded.code.note)} in ${encoded.sound.name}.`);
    button('play').disabled = false;
    button('play').onclick = () => speaker.play(encoded.sound);
    await onChange(encoded);
  }

  async function useOwn(sound: Sound): Promise<void> {
    notes.set(OWN, await encode(sound));
    ownOption.disabled = false;
    await use(OWN);
  }

  /** Once the last choice has ended, however it ends, the list shows the note that is in use. */
  async function choose(action: (task: Task) => Promise<void>): Promise<void> {
    waitingChoices++;
    await runTask(action);
    waitingChoices--;
    if (waitingChoices === 0) list.value = chosen;
  }

  const fileInput = find<HTMLInputElement>('input', panel);
  list.onchange = () => choose(() => use(list.value));
  button('record').onclick = () => {
    // The microphone would hear it.
    speaker.stop();
    return choose(async (task) => useOwn(await recordNote(task)));
  };
  button('file').onclick = () => fileInput.click();
  onFileChosen(fileInput, (file) => choose(async (task) => useOwn(await readFile(file, task))));
  void attempt(() => use(instrument));
}

import { decodeFile } from '../common/decode.js';
import { attempt, find } from '../common/page.js';
import type { Sound } from '../common/sound.js';
import { runTask } from '../common/task.js';
import { builtInNote, INSTRUMENTS } from './instruments.js';
import { noteName } from './note-name.js';
import { createPicture } from './picture.js';
import { record } from './record.js';
import type { Speaker } from './speaker.js';
import type { Encoded } from './worker.js';

export interface SlotOptions {
  /** The built-in note to begin with. */
  instrument: string;
  speaker: Speaker;
  encode(sound: Sound): Promise<Encoded>;
  onChange(encoded: Encoded): unknown;
}

/** Runs the panel in which one of the two notes is chosen. A choice that fails leaves the last one in place. */
export function createSlot(panel: HTMLElement, { instrument, speaker, encode, onChange }: SlotOptions): void {
  const button = (name: string): HTMLButtonElement => find(`[name=${name}]`, panel);
  const list = find<HTMLSelectElement>('select', panel);
  const fileInput = find<HTMLInputElement>('input', panel);
  const status = find('[role=status]', panel);
  const draw = createPicture(panel);
  const ownOption = Object.assign(new Option('Your own', ''), { disabled: true });
  list.append(...Object.keys(INSTRUMENTS).map((name) => new Option(name)), ownOption);

  let chosen = { option: instrument, description: '' };
  /** Counts choices, so that a slow one cannot replace a later one. */
  let turn = 0;

  async function choose(option: string, load: () => Sound | Promise<Sound>): Promise<void> {
    const ownTurn = ++turn;
    try {
      const encoded = await encode(await load());
      if (ownTurn !== turn) return;
      chosen = { option, description: `${encoded.sound.name}, heard as ${noteName(encoded.code.note)}.` };
      draw(encoded);
      button('play').disabled = false;
      button('play').onclick = () => speaker.play(encoded.sound);
      await onChange(encoded);
    } finally {
      if (ownTurn === turn) {
        list.value = chosen.option;
        status.textContent = chosen.description;
      }
    }
  }

  function listen(): Promise<Sound> {
    speaker.stop();
    return record((secondsLeft) => {
      const text = `Hold one note. Recording: ${secondsLeft} s left.`;
      if (status.textContent !== text) status.textContent = text;
    });
  }

  const chooseBuiltIn = (name: string): Promise<void> => attempt(() => choose(name, () => builtInNote(name)));
  list.onchange = () => chooseBuiltIn(list.value);
  button('record').onclick = () => attempt(() => choose('', listen));
  button('file').onclick = () => fileInput.click();
  fileInput.onchange = () => {
    const file = fileInput.files?.[0];
    if (file) void runTask((task) => choose('', () => decodeFile(file, task, 30)));
    // Otherwise the same file could not be chosen twice.
    fileInput.value = '';
  };
  list.value = instrument;
  void chooseBuiltIn(instrument);
}

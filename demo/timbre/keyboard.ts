import { noteName } from './note-name.js';

/** Called when a key goes down. `released` resolves when it comes up; a press by Enter or Space has none. */
export type KeyListener = (note: number, released?: Promise<void>) => void;

/** C3, C4 and C5. */
const OCTAVES = [48, 60, 72];
export const MIDDLE_C = 60;
/** Where each key of an octave starts in its grid. */
const COLUMNS = [1, 3, 4, 6, 7, 10, 12, 13, 15, 16, 18, 19];
const BLACK_STEPS = [1, 3, 6, 8, 10];
/** The computer's keys for an octave and its top C, by their place on a US keyboard. */
const LETTERS = [...'AWSEDFTGYHUJK'];
const OCTAVE_SHIFTS: Record<string, number> = { KeyZ: -12, KeyX: 12 };
const FOCUS_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Three octaves of keys, for the pointer, the computer's letters and the focus. */
export class Keyboard {
  readonly #keys = new Map<number, HTMLButtonElement>();
  /** For each pointer or letter that is down, what lets its key go. */
  readonly #releases = new Map<number | string, () => void>();
  readonly #onKey: KeyListener;
  #firstLetterNote = MIDDLE_C;

  constructor(element: HTMLElement, onKey: KeyListener) {
    this.#onKey = onKey;
    for (const c of OCTAVES) {
      const octave = element.appendChild(document.createElement('div'));
      octave.className = 'octave';
      octave.append(...COLUMNS.map((_, step) => this.#createKey(c + step)));
    }
    this.#showLetters();
    addEventListener('keydown', (event) => this.#type(event));
    addEventListener('keyup', ({ code }) => this.#release(code));
    addEventListener('pointerup', ({ pointerId }) => this.#release(pointerId));
    addEventListener('pointercancel', ({ pointerId }) => this.#release(pointerId));
    addEventListener('blur', () => {
      for (const holder of this.#releases.keys()) this.#release(holder);
    });
  }

  #createKey(note: number): HTMLButtonElement {
    const key = document.createElement('button');
    key.type = 'button';
    key.className = BLACK_STEPS.includes(note % 12) ? 'black' : 'white';
    key.style.gridColumnStart = String(COLUMNS[note % 12]);
    key.ariaLabel = noteName(note);
    // Tab stops at one key, and the arrows reach the others.
    key.tabIndex = note === MIDDLE_C ? 0 : -1;
    key.onfocus = () => {
      for (const other of this.#keys.values()) other.tabIndex = other === key ? 0 : -1;
    };
    key.onkeydown = ({ key: name }) => this.#keys.get(note + (FOCUS_STEPS[name] ?? 0))?.focus();
    key.onpointerdown = ({ button, pointerId }) => {
      if (button === 0) this.#press(note, pointerId);
    };
    key.onclick = ({ detail: pointerClicks }) => {
      if (pointerClicks === 0) this.#onKey(note);
    };
    this.#keys.set(note, key);
    return key;
  }

  #showLetters(): void {
    for (const [note, key] of this.#keys) {
      const letter = LETTERS[note - this.#firstLetterNote];
      key.dataset.letter = letter ?? '';
      key.ariaKeyShortcuts = letter ?? null;
      key.textContent = note % 12 === 0 ? noteName(note) : '';
    }
  }

  #type(event: KeyboardEvent): void {
    const { code, repeat, ctrlKey, metaKey, altKey } = event;
    if (!code.startsWith('Key') || ctrlKey || metaKey || altKey) return;
    // A list that has the focus would take the letter too, and jump to the instrument that starts with it.
    event.preventDefault();
    if (repeat) return;
    const step = LETTERS.findIndex((letter) => code === `Key${letter}`);
    if (step >= 0) this.#press(this.#firstLetterNote + step, code);
    const shifted = this.#firstLetterNote + (OCTAVE_SHIFTS[code] ?? 0);
    if (shifted === this.#firstLetterNote || !OCTAVES.includes(shifted)) return;
    this.#firstLetterNote = shifted;
    this.#showLetters();
  }

  #press(note: number, holder: number | string): void {
    const key = this.#keys.get(note);
    if (!key) return;
    this.#release(holder);
    key.classList.add('down');
    const released = new Promise<void>((resolve) => this.#releases.set(holder, resolve));
    void released.then(() => key.classList.remove('down'));
    this.#onKey(note, released);
  }

  #release(holder: number | string): void {
    this.#releases.get(holder)?.();
    this.#releases.delete(holder);
  }
}

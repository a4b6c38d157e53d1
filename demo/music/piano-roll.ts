import { type Analyzer, type Note, type NoteStart, noteName, notes } from 'melstream';
import type { FrameSource } from 'melstream/view';
import { type Clip, followGrowth } from '../common/growth.js';
import { showError } from '../common/page.js';

export const NOTED = ['note', 'onset', 'rms'] as const;
type Noted = (typeof NOTED)[number] | 'key';

const HISTORY_SECONDS = 8;
const FEWEST_ROWS = 25;
const LABEL_WIDTH = 36;
const BLACK_KEYS = [1, 3, 6, 8, 10];

/** Draws the notes of the last seconds: time runs to the right, and each semitone has a row. */
export class PianoRoll {
  readonly #canvas: HTMLCanvasElement;
  #ended: Note[] = [];
  #open: NoteStart | undefined;
  #now = HISTORY_SECONDS;
  #key = -1;
  #isDrawDue = false;

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
    new ResizeObserver(() => this.#requestDraw()).observe(canvas);
  }

  async showLive(analyzer: Pick<Analyzer<Noted>, 'info' | 'state' | 'subscribe'>, signal: AbortSignal): Promise<void> {
    this.#follow(analyzer, signal);
    const onStart = (note: NoteStart): void => {
      this.#open = note;
    };
    for await (const note of notes(analyzer, { onStart, signal })) {
      if (this.#open?.start === note.start) this.#open = undefined;
      this.#ended = [...this.#ended.filter(({ end }) => end > this.#now - HISTORY_SECONDS), note];
      this.#requestDraw();
    }
  }

  /** Shows the notes that come before the playhead. */
  showClip(clip: Clip<Noted>, frames: FrameSource<Noted>, signal: AbortSignal): void {
    this.#follow(frames, signal);
    let knownUntil = 0;
    followGrowth(clip, signal, () => {
      // Each search starts at the clip's start, so it waits until the playhead nears the end of the last one.
      if (clip.isGrowing && this.#now + HISTORY_SECONDS < knownUntil) return;
      knownUntil = clip.times.at(-1) ?? 0;
      this.#findNotes(clip, signal).catch(showError);
    });
  }

  async #findNotes(clip: Clip<Noted>, signal: AbortSignal): Promise<void> {
    const found: Note[] = [];
    for await (const note of notes(clip, { signal })) found.push(note);
    if (signal.aborted) return;
    this.#ended = found;
    this.#requestDraw();
  }

  #follow(frames: Pick<FrameSource<Noted>, 'subscribe'>, signal: AbortSignal): void {
    this.#ended = [];
    this.#open = undefined;
    const unsubscribe = frames.subscribe((frame) => this.#moveTo(frame), { reuse: true });
    signal.addEventListener('abort', unsubscribe);
  }

  #moveTo({ time, key }: { time: number; key: number }): void {
    this.#now = time;
    this.#key = key;
    this.#requestDraw();
  }

  #requestDraw(): void {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      this.#draw();
    });
  }

  #draw(): void {
    const canvas = this.#canvas;
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    const context = canvas.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);

    const earliest = this.#now - HISTORY_SECONDS;
    const sounding = this.#open ? [{ ...this.#open, end: this.#now }] : [];
    const shown = [...this.#ended, ...sounding].filter(({ start, end }) => start <= this.#now && end > earliest);
    const [lowest, highest] = rangeOf(shown);
    const rowHeight = height / (highest - lowest + 1);
    const topOf = (note: number): number => (highest - note) * rowHeight;
    const leftOf = (time: number): number =>
      LABEL_WIDTH + ((width - LABEL_WIDTH) * Math.max(time - earliest, 0)) / HISTORY_SECONDS;

    const style = getComputedStyle(canvas);
    context.font = `11px ${style.fontFamily}`;
    context.textBaseline = 'bottom';
    for (let note = lowest; note <= highest; note++) {
      context.fillStyle = style.getPropertyValue(BLACK_KEYS.includes(note % 12) ? '--page' : '--raised');
      context.fillRect(LABEL_WIDTH, topOf(note), width, rowHeight - 0.5);
      context.fillStyle = style.color;
      if (note % 12 === 0) context.fillText(noteName(note), 0, Math.max(topOf(note) + rowHeight, 11));
    }

    context.fillStyle = style.getPropertyValue('--accent');
    for (const { start, end, note, velocity } of shown) {
      context.globalAlpha = 0.3 + (0.7 * velocity) / 127;
      context.fillRect(leftOf(start), topOf(note), Math.max(leftOf(end) - leftOf(start) - 2, 1), rowHeight - 0.5);
    }
    const names = shown.map(({ note }) => noteName(note, { key: this.#key })).join(' ');
    canvas.setAttribute('aria-label', `Piano roll: ${names || 'no notes'}`);
  }
}

/** Whole octaves, from C to C, so that the rows seldom move. */
function rangeOf(shown: NoteStart[]): [lowest: number, highest: number] {
  const pitches = shown.length > 0 ? shown.map(({ note }) => note) : [48];
  const lowest = 12 * Math.floor(Math.min(...pitches) / 12);
  const highest = 12 * Math.ceil(Math.max(...pitches) / 12);
  return [lowest, Math.max(highest, lowest + FEWEST_ROWS - 1)];
}

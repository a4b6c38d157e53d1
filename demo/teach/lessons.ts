import type { LabelledClips } from 'melstream/learn';
import { attempt, find, showText } from '../common/page.js';
import { onSingleClick } from './click.js';
import { type Take, TakeList } from './take-list.js';
import type { Cutter } from './takes.js';

export interface LessonOptions {
  /** What is taught, for labels and messages. */
  noun: 'word' | 'sound';
  names: readonly string[];
  /** How many of them a model needs. */
  fewest: 1 | 2;
  cut: Cutter;
  /** The sound from now on, until the signal aborts. */
  listen(signal: AbortSignal): AsyncIterable<Float32Array>;
}

/** A word or a sound, as it stands when Fit is pressed. */
export interface Lesson {
  name: string;
  takes: readonly Take[];
}

export function clipsOf(lessons: readonly Lesson[]): LabelledClips {
  return Object.fromEntries(lessons.map(({ name, takes }) => [name, takes.map(({ samples }) => samples)]));
}

/** Set while a row records. */
let recording: AbortController | undefined;

export function stopRecording(): void {
  recording?.abort();
}

/** Runs a recording, during which its own button stops it and the other rows' buttons rest. */
async function whileRecording(button: HTMLElement, record: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const others = [...document.querySelectorAll<HTMLButtonElement>('[name=record]')].filter((other) => other !== button);
  recording = new AbortController();
  const { signal } = recording;
  for (const other of others) other.disabled = true;
  button.textContent = 'Finish';
  button.classList.add('primary');
  await attempt(() => record(signal));
  recording = undefined;
  for (const other of others) other.disabled = false;
  button.textContent = 'Record';
  button.classList.remove('primary');
  showText('#prompt', '');
}

/** Adds a row to `list`, and returns the function that reads it. */
function addLesson(list: HTMLElement, index: number, { noun, names, cut, listen }: LessonOptions): () => Lesson {
  const row = find('.lesson', document.importNode(find<HTMLTemplateElement>('#lesson').content, true));
  const input = find<HTMLInputElement>('input', row);
  const recordButton = find('[name=record]', row);
  const takeList = new TakeList(row);
  const recordTakes = async (signal: AbortSignal): Promise<void> => {
    for await (const take of cut(listen(signal), (text) => showText('#prompt', text))) takeList.add(take);
  };

  row.ariaLabel = `${noun} ${index + 1}`;
  input.value = names[index]!;
  input.ariaLabel = `Name of ${noun} ${index + 1}`;
  onSingleClick(recordButton, () => (recording ? stopRecording() : whileRecording(recordButton, recordTakes)));
  list.append(row);
  return () => ({ name: input.value.trim(), takes: takeList.takes });
}

/** Fills `list` with a row for each word or sound. Returns the function that gives those that have takes. */
export function createLessons(list: HTMLElement, options: LessonOptions): () => Lesson[] {
  const { noun, names, fewest } = options;
  const readers = names.map((_, index) => addLesson(list, index, options));
  return () => {
    const lessons = readers.map((read) => read()).filter(({ takes }) => takes.length > 0);
    if (lessons.length < fewest) {
      throw new Error(`Record ${fewest === 1 ? `a ${noun}` : `at least two ${noun}s`} first.`);
    }
    const givenNames = new Set(lessons.map(({ name }) => name));
    if (givenNames.has('') || givenNames.size < lessons.length) {
      throw new Error(`Give each recorded ${noun} a name of its own.`);
    }
    return lessons;
  };
}

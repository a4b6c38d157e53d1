import type { LabelledClips } from 'melstream/learn';
import { attempt, find } from '../common/page.js';
import { setText } from './display.js';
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

interface Lesson {
  input: HTMLInputElement;
  takes: Float32Array[];
}

/** Set while a row records. */
let recording: AbortController | undefined;

export function stopRecording(): void {
  recording?.abort();
}

/** Runs a recording, during which its own button stops it and the other rows' buttons rest. */
async function whileRecording(
  button: HTMLButtonElement,
  record: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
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
  setText(find('#prompt'), '');
}

function addLesson(list: HTMLElement, index: number, { noun, names, cut, listen }: LessonOptions): Lesson {
  const row = document.importNode(find<HTMLTemplateElement>('#lesson').content, true);
  const count = find('.hint', row);
  const record = find<HTMLButtonElement>('[name=record]', row);
  const clear = find<HTMLButtonElement>('[name=clear]', row);
  const lesson: Lesson = { input: find<HTMLInputElement>('input', row), takes: [] };
  const setTakes = (takes: Float32Array[]): void => {
    lesson.takes = takes;
    count.textContent = takes.length === 1 ? '1 take' : `${takes.length} takes`;
    clear.disabled = takes.length === 0;
  };
  const recordTakes = async (signal: AbortSignal): Promise<void> => {
    for await (const take of cut(listen(signal), (text) => setText(find('#prompt'), text))) {
      setTakes([...lesson.takes, take]);
    }
  };

  lesson.input.value = names[index]!;
  lesson.input.ariaLabel = `Name of ${noun} ${index + 1}`;
  clear.onclick = () => setTakes([]);
  record.onclick = () => (recording ? stopRecording() : whileRecording(record, recordTakes));
  list.append(row);
  return lesson;
}

/** Fills `list` with a row for each word or sound. Returns the function that gives their takes. */
export function createLessons(list: HTMLElement, options: LessonOptions): () => LabelledClips {
  const { noun, names, fewest } = options;
  const lessons = names.map((_, index) => addLesson(list, index, options));
  return () => {
    const taught = lessons.filter(({ takes }) => takes.length > 0);
    if (taught.length < fewest)
      throw new Error(`Record ${fewest === 1 ? `a ${noun}` : `at least two ${noun}s`} first.`);
    const clips = Object.fromEntries(taught.map(({ input, takes }) => [input.value.trim(), takes]));
    if ('' in clips || Object.keys(clips).length < taught.length) {
      throw new Error(`Give each recorded ${noun} a name of its own.`);
    }
    return clips;
  };
}

import type { LabelledClips } from 'melstream/learn';
import { attempt, find } from '../common/page.js';

/** Records one take, and reports the seconds that are left. */
type Recorder = (onProgress: (secondsLeft: number) => void) => Promise<Float32Array>;

export const TAKE_SECONDS = 3;
const NAMES = ['Quiet', 'Hum', 'Whistle'];

/** Fills `list` with a row for each sound. Returns the function that gives their takes. */
export function createLessons(list: HTMLFieldSetElement, recordTake: Recorder): () => LabelledClips {
  const lessons = NAMES.map((name, index) => {
    const row = document.importNode(find<HTMLTemplateElement>('#lesson').content, true);
    const input = find<HTMLInputElement>('input', row);
    const length = find('.hint', row);
    const record = find<HTMLButtonElement>('[name=record]', row);
    const clear = find<HTMLButtonElement>('[name=clear]', row);
    const lesson = { input, takes: [] as Float32Array[] };
    const setTakes = (takes: Float32Array[]): void => {
      lesson.takes = takes;
      length.textContent = `${takes.length * TAKE_SECONDS} s`;
      clear.disabled = takes.length === 0;
    };
    const countDown = (secondsLeft: number): void => {
      record.textContent = `${secondsLeft}…`;
    };

    input.value = name;
    input.ariaLabel = `Name of sound ${index + 1}`;
    clear.onclick = () => setTakes([]);
    record.onclick = async () => {
      list.disabled = true;
      record.ariaPressed = 'true';
      await attempt(async () => setTakes([...lesson.takes, await recordTake(countDown)]));
      list.disabled = false;
      record.ariaPressed = null;
      record.textContent = 'Record';
      record.focus();
    };
    list.append(row);
    return lesson;
  });

  return () => {
    const taught = lessons.filter(({ takes }) => takes.length > 0);
    const entries = taught.map(({ input, takes }) => [input.value.trim(), takes] as const);
    if (entries.length < 2) throw new Error('Record at least two sounds first.');
    const clips = Object.fromEntries(entries);
    if ('' in clips || Object.keys(clips).length < entries.length) {
      throw new Error('Give each recorded sound a name of its own.');
    }
    return clips;
  };
}

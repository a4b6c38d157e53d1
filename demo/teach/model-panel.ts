import { loadModel, type StoredModel } from 'melstream/learn';
import { fileError } from '../common/messages.js';
import { attempt, download, find, onFileChosen, showText } from '../common/page.js';
import type { Lesson } from './lessons.js';
import { describeModel, methods, type TaughtModel } from './methods.js';
import { reviewTakes } from './words.js';

/** Far more than any model that could listen live. A film that is chosen by mistake is not read. */
const LARGEST_MODEL_BYTES = 100e6;
const NOT_A_MODEL = 'is not a model of words or sounds, or it is damaged. Choose a file that “Save model” made.';

export interface ModelPanelOptions {
  /** What to fit. It throws if there is too little. */
  readLessons(): { kind: TaughtModel['kind']; lessons: Lesson[] };
  /** Called with each model that is fitted or loaded. */
  onModel(model: TaughtModel): void;
}

async function readModel(file: File): Promise<TaughtModel> {
  if (file.size > LARGEST_MODEL_BYTES) throw fileError(file, NOT_A_MODEL);
  let model: StoredModel;
  try {
    model = loadModel<StoredModel['kind']>(await file.text());
  } catch (cause) {
    throw fileError(file, NOT_A_MODEL, cause);
  }
  if (model.kind === 'basis') throw fileError(file, NOT_A_MODEL);
  return model;
}

/** Runs the panel that fits, saves and loads a model. A fit or a file that fails leaves the last model at work. */
export function createModelPanel({ readLessons, onModel }: ModelPanelOptions): void {
  const fitButton = find<HTMLButtonElement>('#fit');
  const saveButton = find<HTMLButtonElement>('#save');
  const fileInput = find<HTMLInputElement>('#model-file');
  const progress = find<HTMLProgressElement>('#fitting progress');
  let description = 'No model yet.';
  let fitting: AbortController | undefined;

  function use(model: TaughtModel, origin: string, advice = ''): void {
    description = `${origin} ${describeModel(model)}`;
    showText('#fit-status', description);
    showText('#advice', advice);
    saveButton.disabled = false;
    saveButton.onclick = () =>
      download(new Blob([JSON.stringify(model)], { type: 'application/json' }), 'melstream-model.json');
    onModel(model);
  }

  function report(fraction: number, text: string): void {
    progress.value = fraction;
    showText('#fit-status', text);
  }

  function showFitting(isFitting: boolean): void {
    fitButton.disabled = isFitting;
    find('#fitting').hidden = !isFitting;
    progress.removeAttribute('value');
    showText('#fit-status', isFitting ? 'Fitting…' : description);
  }

  async function fit(): Promise<void> {
    const { kind, lessons } = readLessons();
    fitting = new AbortController();
    const { signal } = fitting;
    showText('#advice', '');
    showFitting(true);
    try {
      const model = await methods[kind](lessons, report, signal);
      signal.throwIfAborted();
      use(model, 'Fitted.', model.kind === 'words' ? reviewTakes(lessons, model) : '');
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      showFitting(false);
    }
  }

  async function load(file: File): Promise<void> {
    const model = await readModel(file);
    // The later wish counts: a fit that went on would replace this model.
    fitting?.abort();
    use(model, `Loaded “${file.name}”.`);
  }

  fitButton.onclick = () => attempt(fit);
  find('#cancel').onclick = () => fitting?.abort();
  find('#load').onclick = () => fileInput.click();
  onFileChosen(fileInput, (file) => attempt(() => load(file)));
}

import { explain } from './messages.js';

/** Safari may start a download well after the click. */
const DOWNLOAD_URL_MILLISECONDS = 60_000;

/** The element that the page's markup is known to hold. */
export function find<E extends Element = HTMLElement>(selector: string, parent: ParentNode = document): E {
  const element = parent.querySelector<E>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

/** Writes the text only if it has changed, because a screen reader repeats a status that is written again. */
export function showText(target: string | Element, text: string | number): void {
  const element = typeof target === 'string' ? find(target) : target;
  if (element.textContent !== String(text)) element.textContent = String(text);
}

export function showError(error: unknown): void {
  const box = find('#error');
  box.textContent = explain(error);
  box.hidden = false;
  box.scrollIntoView({ block: 'nearest' });
}

/** Runs something that the visitor asked for. Its failure replaces the last one on the page. */
export async function attempt(action: () => unknown): Promise<void> {
  find('#error').hidden = true;
  try {
    await action();
  } catch (error) {
    showError(error);
  }
}

/** Keeps the `.value` or `<output>` beside a slider equal to it. Call the result after you move the slider by code. */
export function labelSlider(slider: HTMLInputElement, format = (value: string): string => value): () => void {
  const label = find('.value, output', slider.parentElement!);
  const refresh = (): void => showText(label, format(slider.value));
  slider.addEventListener('input', refresh);
  refresh();
  return refresh;
}

/** Calls `onFile` with each file that is chosen in `input`, even the same one twice. */
export function onFileChosen(input: HTMLInputElement, onFile: (file: File) => unknown): void {
  input.onchange = () => {
    const file = input.files?.[0];
    input.value = '';
    if (file) onFile(file);
  };
}

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_URL_MILLISECONDS);
}

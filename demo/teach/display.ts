import { find } from '../common/page.js';

export const NONE = 'None of these';
const LOG_LENGTH = 5;

/** A screen reader speaks each write to a live region, so the same text is not written twice. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** With no label, it says that nothing taught is heard. */
export function showVerdict(label?: string): void {
  const verdict = find('#verdict');
  setText(verdict, label ?? NONE);
  verdict.classList.toggle('named', label !== undefined);
}

/** Adds a bar for each label, and returns the bars. */
export function showBars(labels: readonly string[]): HTMLProgressElement[] {
  return labels.map((textContent) => {
    const row = document.createElement('label');
    const bar = Object.assign(document.createElement('progress'), { value: 0 });
    row.append(Object.assign(document.createElement('span'), { textContent }), bar);
    find('#chances').append(row);
    return bar;
  });
}

/** Puts a word at the top of the list of those heard. */
export function logWord(label: string, detail: string): void {
  const log = find('#heard');
  const entry = document.createElement('li');
  entry.append(
    Object.assign(document.createElement('b'), { textContent: label }),
    Object.assign(document.createElement('span'), { textContent: detail, className: 'hint' }),
  );
  log.prepend(entry);
  log.children[LOG_LENGTH]?.remove();
}

export function clearDisplay(): void {
  showVerdict();
  setText(find('#verdict'), '–');
  find('#chances').replaceChildren();
  find('#heard').replaceChildren();
}

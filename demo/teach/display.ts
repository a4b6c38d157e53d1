import { find, showText } from '../common/page.js';

const NONE = 'None of these';
const LOG_LENGTH = 5;

/** With no label, it says that nothing taught is heard. */
export function showVerdict(label?: string): void {
  const verdict = find('#verdict');
  showText(verdict, label ?? NONE);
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
  showText('#verdict', '–');
  find('#chances').replaceChildren();
  find('#heard').replaceChildren();
}

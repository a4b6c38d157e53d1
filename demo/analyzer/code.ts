import { attempt, find } from '../common/page.js';
import type { Settings } from './settings.js';
import type { Display } from './views.js';

const TOKEN = /('[^']*'|\b(?:import|from|const|await|\d[\d.]*)\b)/;

const code = find('#code');
const copy = find('#copy');

/** A value as one would type it. */
function print(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(print).join(', ')}]`;
  if (typeof value === 'object') return `{ ${printFields(value!)} }`;
  if (value === 2 ** 31) return '2 ** 31';
  return typeof value === 'string' ? `'${value}'` : String(value);
}

function printFields(object: object): string {
  return Object.entries(object)
    .map(([key, value]) => `${key}: ${print(value)}`)
    .join(', ');
}

/** The code is both JavaScript and strict TypeScript: the options stand inside the call, where they need no types. */
export function showCode({ preset, changes }: Settings, features: readonly string[], display: Display): void {
  const groups = Object.entries(changes).map(
    ([name, fields]) => `    ${name}: { ...preset.${name}, ${printFields(fields!)} },\n`,
  );
  const config = groups.length > 0 ? `{\n    ...preset,\n${groups.join('')}  }` : 'preset';
  copy.textContent = 'Copy';
  const source = `import { createAnalyzer, presets } from 'melstream';
import { createSpectrogram } from 'melstream/view';

const preset = presets.${preset.name}(${preset.args ? print(preset.args) : ''});
const analyzer = await createAnalyzer({
  source: 'microphone',
  features: ${print(features)},
  config: ${config},
});

const canvas = document.body.appendChild(document.createElement('canvas'));
createSpectrogram(canvas, analyzer, {
  feature: 'logMel',
  curves: ['pitch'],
  ${printFields(display)},
});
analyzer.subscribe((frame) => frame.onset && console.log(frame.time, frame.mfcc));`;
  code.replaceChildren(...source.split(TOKEN).map(highlight));
}

/** Splitting on a captured pattern leaves the tokens at the odd places. */
function highlight(text: string, place: number): Node | string {
  if (place % 2 === 0) return text;
  const className = text.startsWith("'") ? 'string' : /\d/.test(text) ? 'number' : 'keyword';
  return Object.assign(document.createElement('span'), { className, textContent: text });
}

copy.onclick = () =>
  attempt(async () => {
    try {
      await navigator.clipboard.writeText(code.textContent);
      copy.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(code);
      copy.textContent = 'Selected: copy it by hand';
    }
  });

import { attempt, find } from './page.js';
import { builtInSound, decodeFile, type Sound } from './sound.js';

export type Source = 'microphone' | Sound;

export interface SourcePickerOptions {
  /** Called with each choice, one at a time. What it throws is shown on the page. */
  start(source: Source): unknown;
  /** If given, a choice stays pressed, and there is a Stop button. */
  stop?(): unknown;
  /** Makes the sound for people with no microphone and no file. */
  builtIn?(): Sound | Promise<Sound>;
}

/** Fills `element` with buttons for the microphone, a file and a built-in sound. A file may be dropped anywhere. */
export function createSourcePicker(element: HTMLElement, options: SourcePickerOptions): void {
  const { start, stop, builtIn = builtInSound } = options;
  const idle = 'Or drop an audio file. Nothing leaves your device.';
  element.classList.add('sources');
  element.innerHTML = `
    <div class="row" role="group" aria-label="Sound source">
      <button type="button" name="microphone" class="primary">Microphone</button>
      <button type="button" name="built-in">Built-in sound</button>
      <button type="button" name="file">File…</button>
      <button type="button" name="stop" ${stop ? '' : 'hidden'}>Stop</button>
    </div>
    <input type="file" accept="audio/*" hidden>
    <p class="hint" role="status">${idle}</p>`;
  const input = find<HTMLInputElement>('input', element);
  const status = find('[role=status]', element);
  const button = (name: string): HTMLElement => find(`[name=${name}]`, element);

  let queue = Promise.resolve();
  function choose(name: string, load: () => Source | undefined | Promise<Source>): void {
    const change = async (): Promise<void> => {
      const source = await load();
      await (source ? start(source) : stop?.());
      status.textContent = source ? `Source: ${source === 'microphone' ? 'the microphone' : source.name}` : idle;
      if (!stop) return;
      for (const other of ['microphone', 'built-in', 'file']) button(other).ariaPressed = String(other === name);
      button('microphone').classList.toggle('primary', !source);
    };
    queue = queue.then(() => attempt(change));
  }
  function chooseFile(file: File | undefined): void {
    if (file) choose('file', () => decodeFile(file));
  }

  button('microphone').onclick = () => choose('microphone', () => 'microphone');
  button('built-in').onclick = () => choose('built-in', builtIn);
  button('stop').onclick = () => choose('stop', () => undefined);
  button('file').onclick = () => input.click();
  input.onchange = () => {
    chooseFile(input.files?.[0]);
    // Otherwise the same file could not be chosen twice.
    input.value = '';
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') chooseFile(event.dataTransfer.files[0]);
    });
  }
}

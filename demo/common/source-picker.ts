import { MICROPHONE } from './messages.js';
import { closeMicrophone, openMicrophone } from './microphone.js';
import { find, onFileChosen, showError } from './page.js';
import type { Source } from './player.js';
import type { Sound } from './sound.js';
import { runTask, type Task } from './task.js';
import { builtInSound } from './tune.js';

export interface SourcePickerOptions {
  /** Called with each choice, one at a time. If it throws, the page says why, and the last choice stands. */
  start(source: Source, task: Task): unknown;
  /** If given, a choice lasts until the next one, the Stop button, or the unplugging of the microphone. */
  stop?(): unknown;
  /** Makes the sound for people with no microphone and no file. */
  builtIn?(): Sound;
}

const IDLE = 'Or drop an audio file. Nothing leaves your device.';

const MARKUP = `
  <div class="row" role="group" aria-label="Sound source">
    <button type="button" name="microphone">Microphone</button>
    <button type="button" name="built-in">Built-in sound</button>
    <button type="button" name="file">File…</button>
    <button type="button" name="stop">Stop</button>
  </div>
  <input type="file" accept="audio/*,video/*" hidden>
  <p class="hint" role="status"></p>`;

function buttonOf(source: Source): string {
  if (source instanceof MediaStream) return 'microphone';
  return source instanceof File ? 'file' : 'built-in';
}

function onFileDropped(onFile: (file: File) => unknown): void {
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      const file = event.dataTransfer.files[0];
      if (type === 'drop' && file) onFile(file);
    });
  }
}

/**
 * Fills `element` with buttons for the microphone, a file and a built-in sound. A file may be dropped anywhere.
 * The picker opens and closes the microphone.
 */
export function createSourcePicker(element: HTMLElement, options: SourcePickerOptions): void {
  const { start, stop, builtIn = builtInSound } = options;
  element.classList.add('sources');
  element.innerHTML = MARKUP;
  const input = find<HTMLInputElement>('input', element);
  const button = (name: string): HTMLElement => find(`[name=${name}]`, element);
  let current: Source | undefined;

  function setCurrent(source: Source | undefined): void {
    if (current instanceof MediaStream) closeMicrophone(current);
    current = source;
    const name = source instanceof MediaStream ? 'the microphone' : source?.name;
    find('[role=status]', element).textContent = source ? `Source: ${name}` : IDLE;
    button('microphone').classList.toggle('primary', !source || !stop);
    if (!stop) return;
    for (const choice of ['microphone', 'built-in', 'file']) {
      button(choice).ariaPressed = String(source !== undefined && choice === buttonOf(source));
    }
  }

  async function choose(source: Source, task: Task): Promise<void> {
    await start(source, task);
    setCurrent(source);
  }

  async function end(): Promise<void> {
    setCurrent(undefined);
    await stop?.();
  }

  async function chooseMicrophone(task: Task): Promise<void> {
    const microphone = await openMicrophone(task);
    try {
      await choose(microphone, task);
    } finally {
      if (current !== microphone || !stop) closeMicrophone(microphone);
    }
    if (stop) watch(microphone.getAudioTracks()[0]!);
  }

  function watch(track: MediaStreamTrack): void {
    track.onmute = () => showError(MICROPHONE.muted);
    track.onended = () => end().then(() => showError(MICROPHONE.unplugged), showError);
    // It may have been unplugged while the page was starting.
    if (track.readyState === 'ended') track.dispatchEvent(new Event('ended'));
  }

  const chooseFile = (file: File): Promise<void> => runTask((task) => choose(file, task));
  button('microphone').onclick = () => runTask(chooseMicrophone);
  button('built-in').onclick = () => runTask((task) => choose(builtIn(), task));
  button('file').onclick = () => input.click();
  button('stop').onclick = () => runTask(end);
  button('stop').hidden = !stop;
  onFileChosen(input, chooseFile);
  onFileDropped(chooseFile);
  setCurrent(undefined);
}

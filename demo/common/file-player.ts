import type { Config, Feature } from 'melstream';
import { analyzeFile, type FileAnalysis, type GrowingFileAnalysis } from 'melstream/file';
import { createWaveform, type WaveformOptions } from 'melstream/view';
import { followGrowth } from './growth.js';
import { blameFile, fileError, unplayableError } from './messages.js';
import { find, showError, showText } from './page.js';
import { type Task, unlessCancelled } from './task.js';

export interface FilePlayerOptions<F extends Feature> {
  features: readonly F[];
  config: Config;
  /** Called with each analysis, as soon as it has frames. `signal` aborts when it is replaced or closed. */
  onClip(clip: GrowingFileAnalysis<F | 'peaks'>, media: HTMLMediaElement, signal: AbortSignal): void;
}

/** One pass over a file. */
interface Reading<F extends Feature> {
  file: File;
  config: Config;
  controller: AbortController;
  growing: Promise<GrowingFileAnalysis<F | 'peaks'>>;
  finished: Promise<FileAnalysis<F | 'peaks'>>;
}

const MARKUP = `
  <header>
    <h2></h2>
    <label class="reading-progress hint" hidden>Reading <progress></progress></label>
  </header>
  <canvas></canvas>
  <audio controls></audio>
  <p class="hint">Click a picture to seek. Scroll or pinch to zoom, and drag to pan. Marks appear when you zoom in.</p>`;

/** Plays a visitor's file under its waveform, and analyses all of it, at its own sample rate. */
export class FilePlayer<F extends Feature> {
  readonly #panel: HTMLElement;
  readonly #media: HTMLAudioElement;
  readonly #options: FilePlayerOptions<F>;
  #config: Config;
  #reading: Reading<F> | undefined;
  /** The zoom, which outlasts a change of config. */
  #timeRange: WaveformOptions['timeRange'];

  constructor(panel: HTMLElement, options: FilePlayerOptions<F>) {
    panel.classList.add('file-player');
    panel.innerHTML = MARKUP;
    this.#panel = panel;
    this.#media = find<HTMLAudioElement>('audio', panel);
    this.#options = options;
    this.#config = options.config;
  }

  /** Resolves once there is something to see, and reads on. If it fails, the last file stays. */
  async open(file: File, task: Task): Promise<void> {
    task.report(`Opening “${file.name}”…`);
    const reading = this.#read(file);
    try {
      await unlessCancelled(reading.growing, task);
    } catch (error) {
      reading.controller.abort();
      throw blameFile(file, error);
    }
    this.close();
    this.#play(file);
    await this.#show(reading);
    if (reading.config !== this.#config) await this.configure(this.#config);
  }

  /** Analyses the open file again, while it plays on. */
  async configure(config: Config): Promise<void> {
    this.#config = config;
    if (!this.#reading) return;
    this.#reading.controller.abort();
    await this.#show(this.#read(this.#reading.file));
  }

  pause(): void {
    this.#media.pause();
  }

  close(): void {
    this.#reading?.controller.abort();
    this.#reading = undefined;
    this.#timeRange = undefined;
    this.#panel.hidden = true;
    URL.revokeObjectURL(this.#media.src);
    this.#media.removeAttribute('src');
    this.#media.load();
  }

  #read(file: File): Reading<F> {
    const config = this.#config;
    const controller = new AbortController();
    const features = [...this.#options.features, 'peaks' as const];
    const finished = analyzeFile(file, { features, config, signal: controller.signal });
    return { file, config, controller, growing: finished.growing, finished };
  }

  #play(file: File): void {
    this.#panel.hidden = false;
    showText(find('h2', this.#panel), file.name);
    this.#media.src = URL.createObjectURL(file);
    this.#media.onerror = () => showError(unplayableError(file, this.#media.error));
    // A browser that wants another click leaves the visitor the element's own button.
    this.#media.play().catch(() => {});
  }

  async #show(reading: Reading<F>): Promise<void> {
    this.#reading = reading;
    const { file, controller, growing, finished } = reading;
    const { signal } = controller;
    finished.then(
      ({ warnings }) =>
        warnings.length > 0 && showError(fileError(file, `is shown with doubts. ${warnings.join(' ')}`)),
      (error) => signal.aborted || showError(blameFile(file, error)),
    );
    // A failure is shown by the lines above.
    const clip = await growing.catch(() => undefined);
    if (!clip || signal.aborted) return;

    createWaveform(find<HTMLCanvasElement>('canvas', this.#panel), clip, {
      media: this.#media,
      timeRange: this.#timeRange,
      onTimeRangeChange: (timeRange) => {
        this.#timeRange = timeRange;
      },
      signal,
    });
    followGrowth(clip, signal, () => this.#showProgress(clip));
    this.#options.onClip(clip, this.#media, signal);
    // To try in the browser's console.
    Object.assign(window, { clip });
  }

  #showProgress({ times, duration, isGrowing }: GrowingFileAnalysis<'peaks'>): void {
    find('.reading-progress', this.#panel).hidden = !isGrowing;
    find<HTMLProgressElement>('progress', this.#panel).value = (times.at(-1) ?? 0) / duration;
  }
}

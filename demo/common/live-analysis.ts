import { type Analyzer, type Config, createAnalyzer, type Feature } from 'melstream';
import { showError } from './page.js';
import { Player, type Source } from './player.js';
import type { Task } from './task.js';

export interface LiveAnalysisOptions<F extends Feature> {
  features: readonly F[];
  config: Config;
  /** Called with each new analyzer, before it hears a source. */
  onOpen?(analyzer: Analyzer<F>): void;
}

/** One analyzer for whichever source is chosen. It opens with the first, and again if a failure has closed it. */
export class LiveAnalysis<F extends Feature> {
  readonly #options: LiveAnalysisOptions<F>;
  #config: Config;
  #player: Player | undefined;
  #analyzer: Analyzer<F> | undefined;

  constructor(options: LiveAnalysisOptions<F>) {
    this.#options = options;
    this.#config = options.config;
  }

  /** Made on first use, which should follow a click. */
  get player(): Player {
    this.#player ??= new Player();
    return this.#player;
  }

  /** If it fails, the last source plays on. */
  async start(source: Source, task: Task): Promise<Analyzer<F>> {
    const analyzer = this.#analyzer ?? (await this.#open());
    task.signal.throwIfAborted();
    await this.player.play(source);
    // The analysis starts afresh, so no utterance, key or tempo holds the sound of two sources.
    await Promise.all([analyzer.flush(), analyzer.resume()]);
    return analyzer;
  }

  /** No frame comes after this, so what the page shows stays as it was. */
  async stop(): Promise<void> {
    const pausing = this.#analyzer?.pause();
    this.#player?.stop();
    await pausing;
  }

  async configure(config: Config): Promise<void> {
    this.#config = config;
    await this.#analyzer?.configure(config);
  }

  async #open(): Promise<Analyzer<F>> {
    const { features, onOpen } = this.#options;
    const config = this.#config;
    const analyzer = await createAnalyzer({ source: this.player.output, features, config });
    this.#analyzer = analyzer;
    analyzer.on('error', showError);
    analyzer.on('statechange', (state) => {
      if (state === 'closed') this.#analyzer = undefined;
    });
    // The silence that it has heard so far is no part of any source.
    await Promise.all([analyzer.pause(), analyzer.reset()]);
    if (config !== this.#config) await analyzer.configure(this.#config);
    onOpen?.(analyzer);
    // To try in the browser's console.
    Object.assign(window, { analyzer });
    return analyzer;
  }
}

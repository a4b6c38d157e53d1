import { type Analyzer, type AudioSource, createAnalyzer, createExtractor, type Frame } from 'melstream';
import { attempt, find, showError } from '../common/page.js';
import type { Sound } from '../common/sound.js';
import './meter.css';

const features = [
  'lufsMomentary',
  'lufsShortTerm',
  'lufsIntegrated',
  'loudnessRange',
  'truePeak',
  'stereoCorrelation',
] as const;
type Metered = (typeof features)[number];

const SILENCE = -120;
/** EBU R 128 allows no higher true peak. */
const HIGHEST_DBTP = -1;
/** EBU Tech 3341 asks a meter to say that the range is not stable before this. */
const SETTLING_SECONDS = 60;
/** Numbers that changed faster could not be read. */
const SECONDS_BETWEEN_TEXTS = 0.1;

const MARKUP = `
  <header>
    <h2>Loudness <span class="hint">by EBU R 128, of all channels</span></h2>
    <button type="button" class="small" disabled>Reset</button>
  </header>
  <dl>
    <div><dt>Integrated</dt><dd><span data-text="integrated"></span> LUFS</dd></div>
    <div><dt>Range <span data-text="settling"></span></dt><dd><span data-text="range"></span> LU</dd></div>
    <div><dt>Highest true peak</dt><dd><span data-text="peak"></span> dBTP</dd></div>
  </dl>
  <div class="levels">
    <label>Momentary <meter id="momentary" min="-59" max="-5"></meter><span data-text="momentary"></span></label>
    <label>Short-term <meter id="short-term" min="-59" max="-5"></meter><span data-text="short-term"></span></label>
    <label>Correlation <meter id="correlation" min="-1" max="1"></meter><span data-text="correlation"></span></label>
  </div>`;

const decimal = (value: number, digits = 1): string => value.toFixed(digits).replace('-', '−');
const level = (value: number): string => (value === SILENCE ? '–' : decimal(value));

/** A loudness meter in `panel`. It has an analyzer of its own, so that Reset leaves the key and the tempo alone. */
export class LoudnessMeter {
  readonly #panel: HTMLElement;
  #analyzer: Analyzer<Metered> | undefined;
  #highestPeak = SILENCE;
  #startTime: number | undefined;
  #textTime = Number.NEGATIVE_INFINITY;

  constructor(panel: HTMLElement) {
    this.#panel = panel;
    panel.innerHTML = MARKUP;
    find('button', panel).onclick = () => attempt(() => this.#reset());
  }

  /** Shows what it would read at the end of a clip. */
  preview({ samples, rate }: Sound): void {
    createExtractor({ inputRate: rate, features }).push(samples, (frame) => this.#show(frame));
  }

  /** Measures from now on, afresh. */
  async start(source: AudioSource): Promise<void> {
    if (!this.#analyzer || this.#analyzer.state === 'closed') {
      this.#analyzer = await createAnalyzer({ source, features });
      this.#analyzer.on('error', showError);
      this.#analyzer.subscribe((frame) => this.#show(frame), { reuse: true });
    }
    await this.#reset();
    await this.#analyzer.resume();
    find<HTMLButtonElement>('button', this.#panel).disabled = false;
  }

  /** The last values stay on show. */
  async stop(): Promise<void> {
    find<HTMLButtonElement>('button', this.#panel).disabled = true;
    await this.#analyzer?.pause();
  }

  async #reset(): Promise<void> {
    await this.#analyzer?.reset();
    this.#highestPeak = SILENCE;
    this.#startTime = undefined;
    this.#textTime = Number.NEGATIVE_INFINITY;
  }

  #show(frame: Frame<Metered>): void {
    this.#highestPeak = Math.max(this.#highestPeak, frame.truePeak);
    this.#startTime ??= frame.time;
    find<HTMLMeterElement>('#momentary', this.#panel).value = frame.lufsMomentary;
    find<HTMLMeterElement>('#short-term', this.#panel).value = frame.lufsShortTerm;
    find<HTMLMeterElement>('#correlation', this.#panel).value = frame.stereoCorrelation;
    if (frame.time - this.#textTime < SECONDS_BETWEEN_TEXTS) return;
    this.#textTime = frame.time;

    const texts = {
      integrated: level(frame.lufsIntegrated),
      range: decimal(frame.loudnessRange),
      settling: frame.time - this.#startTime < SETTLING_SECONDS ? '(settling)' : '',
      peak: level(this.#highestPeak),
      momentary: `${level(frame.lufsMomentary)} LUFS`,
      'short-term': `${level(frame.lufsShortTerm)} LUFS`,
      correlation: decimal(frame.stereoCorrelation, 2),
    };
    for (const [name, text] of Object.entries(texts)) find(`[data-text=${name}]`, this.#panel).textContent = text;
    this.#panel.classList.toggle('over', this.#highestPeak > HIGHEST_DBTP);
  }
}

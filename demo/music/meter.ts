import { type Analyzer, type AudioSource, createAnalyzer, type Frame } from 'melstream';
import type { FrameSource } from 'melstream/view';
import { type Clip, followGrowth } from '../common/growth.js';
import { attempt, find, showError, showText } from '../common/page.js';
import { frameAt } from '../common/playhead.js';
import './meter.css';

export const METERED = [
  'lufsMomentary',
  'lufsShortTerm',
  'lufsIntegrated',
  'loudnessRange',
  'truePeak',
  'stereoCorrelation',
] as const;
type Metered = (typeof METERED)[number];

const SILENCE = -120;
/** EBU R 128 allows no higher true peak. */
const HIGHEST_DBTP = -1;
/** EBU Tech 3341 asks a meter to say that the range is not stable before this. */
const SETTLING_SECONDS = 60;
/** Numbers that changed faster could not be read. */
const SECONDS_BETWEEN_TEXTS = 0.1;

const MARKUP = `
  <header>
    <h2>Loudness <span class="hint">by EBU R 128, of all channels<span data-text="scope"></span></span></h2>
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
  readonly #resetButton: HTMLButtonElement;
  #analyzer: Analyzer<Metered> | undefined;
  #unsubscribe: (() => void) | undefined;
  #highestPeak = SILENCE;
  #startTime: number | undefined;
  #textTime = Number.NEGATIVE_INFINITY;

  constructor(panel: HTMLElement) {
    this.#panel = panel;
    panel.innerHTML = MARKUP;
    this.#resetButton = find<HTMLButtonElement>('button', panel);
    this.#resetButton.onclick = () => attempt(() => this.#reset());
  }

  /** Shows the totals of a whole clip, and the levels at its playhead. */
  showClip(clip: Clip<Metered>, frames: FrameSource<Metered>, signal: AbortSignal): void {
    this.#unsubscribe?.();
    this.#forget();
    frames.subscribe((frame) => this.#showLevels(frame));
    followGrowth(clip, signal, () => {
      this.#showTexts({ scope: clip.isGrowing ? ', as far as read' : ', over the whole sound', settling: '' });
      this.#highestPeak = clip.truePeak.data.reduce((highest, peak) => Math.max(highest, peak), SILENCE);
      if (clip.times.length > 0) this.#showTotals(frameAt(clip, clip.times.length - 1));
    });
  }

  /** Measures from now on, afresh. */
  async start(source: AudioSource): Promise<void> {
    this.#unsubscribe?.();
    if (!this.#analyzer || this.#analyzer.state === 'closed') {
      this.#analyzer = await createAnalyzer({ source, features: METERED });
      this.#analyzer.on('error', showError);
    }
    await this.#reset();
    this.#unsubscribe = this.#analyzer.subscribe((frame) => this.#showLive(frame), { reuse: true });
    await this.#analyzer.resume();
    this.#resetButton.disabled = false;
  }

  /** The last values stay on show. */
  async stop(): Promise<void> {
    this.#resetButton.disabled = true;
    if (this.#analyzer?.state !== 'closed') await this.#analyzer?.pause();
  }

  async #reset(): Promise<void> {
    await this.#analyzer?.reset();
    this.#forget();
  }

  #forget(): void {
    this.#highestPeak = SILENCE;
    this.#startTime = undefined;
    this.#textTime = Number.NEGATIVE_INFINITY;
  }

  #showLive(frame: Frame<Metered>): void {
    this.#highestPeak = Math.max(this.#highestPeak, frame.truePeak);
    this.#startTime ??= frame.time;
    const isTextDue = this.#isTextDue(frame);
    this.#showLevels(frame);
    if (!isTextDue) return;
    this.#showTotals(frame);
    this.#showTexts({ scope: '', settling: frame.time - this.#startTime < SETTLING_SECONDS ? '(settling)' : '' });
  }

  /** A playhead may also move back. */
  #isTextDue({ time }: Frame<Metered>): boolean {
    return Math.abs(time - this.#textTime) >= SECONDS_BETWEEN_TEXTS;
  }

  #showLevels(frame: Frame<Metered>): void {
    find<HTMLMeterElement>('#momentary', this.#panel).value = frame.lufsMomentary;
    find<HTMLMeterElement>('#short-term', this.#panel).value = frame.lufsShortTerm;
    find<HTMLMeterElement>('#correlation', this.#panel).value = frame.stereoCorrelation;
    if (!this.#isTextDue(frame)) return;
    this.#textTime = frame.time;
    this.#showTexts({
      momentary: `${level(frame.lufsMomentary)} LUFS`,
      'short-term': `${level(frame.lufsShortTerm)} LUFS`,
      correlation: decimal(frame.stereoCorrelation, 2),
    });
  }

  #showTotals({ lufsIntegrated, loudnessRange }: Frame<Metered>): void {
    this.#showTexts({
      integrated: level(lufsIntegrated),
      range: decimal(loudnessRange),
      peak: level(this.#highestPeak),
    });
    this.#panel.classList.toggle('over', this.#highestPeak > HIGHEST_DBTP);
  }

  #showTexts(texts: Record<string, string>): void {
    for (const [name, text] of Object.entries(texts)) showText(find(`[data-text=${name}]`, this.#panel), text);
  }
}

import type { AdmitStep, Step } from '../../../engine/steps.js';
import type { Compile, Program, Tap } from '../../../engine/tap.js';
import { HALF_TAPS } from '../assembly/limits.js';
import { type CorrelateStep, CorrelationWindow } from './correlation.js';
import type { WeighStep } from './k-weighting.js';
import { Loudness } from './loudness.js';
import { FLOOR, leaveReading, READING_SIZE, type TakeReadingStep, TRUE_PEAK } from './readings.js';
import { HISTORY, LONGEST_SEGMENT, ROW_COUNT, type Rows } from './rows.js';
import type { PeakStep } from './true-peak.js';

/** It has only the parts that its features need. */
export interface MeterPlan {
  op: 'meter';
  inputRate: number;
  sampleRate: number;
  /** Samples at `sampleRate`: from the first one to the end of frame 0, and from each frame to the next. */
  firstFrameEnd: number;
  hopSize: number;
  /** Input samples in a tenth of a second. */
  tenthSize: number;
  rows: Rows;
  /** One for each row. */
  admit: AdmitStep[];
  weigh?: WeighStep;
  peak?: PeakStep;
  correlate?: CorrelateStep;
  readings: TakeReadingStep;
}

const NONE = -1;

/** For each count of channels, the channel of each row. These are the orders of WAV and Web Audio. */
const CHANNELS_OF_ROWS = [
  [],
  [0],
  [0, 1],
  [0, 1, 2],
  [0, 1, NONE, NONE, 2, 3],
  [0, 1, 2, NONE, 3, 4],
  [0, 1, 2, 3, 4, 5],
];

/**
 * Makes a reading at the end of each frame. It works in segments, which end there and at each tenth of a second, and
 * never where a block happens to end. So the readings are the same however the input is cut.
 */
export class Meter implements Tap {
  readonly maxChannels = ROW_COUNT;
  readonly #plan: MeterPlan;
  /** One for each count of rows. */
  readonly #admit: Program[];
  readonly #measure: Program;
  readonly #measureBetweenSamples: Program;
  readonly #loudness: Loudness | undefined;
  readonly #correlation: CorrelationWindow | undefined;
  readonly #reading = new Float32Array(READING_SIZE);
  /** Input samples up to the next frame's end, times `sampleRate`. That keeps it whole, so it never drifts. */
  readonly #frameLacks = new Float64Array(1);
  #tenthLacks = 0;
  /** Samples until the true peak's filter is full. Zeros in their place would make a cut into a sound ring. */
  #filterLacks = 0;
  #segmentSize = 0;
  /** The samples that wait lie from `HISTORY` to here in each row. */
  #end = HISTORY;
  #isMono = false;

  constructor(plan: MeterPlan, compile: Compile) {
    const { admit, weigh, peak, correlate } = plan;
    const steps: (Step | undefined)[] = [weigh, peak, correlate];
    this.#plan = plan;
    this.#admit = admit.map((_, row) => compile(admit.slice(0, row + 1)));
    this.#measure = compile(steps.filter((step) => step !== undefined));
    this.#measureBetweenSamples = compile(peak ? [{ ...peak, op: 'peakBetweenSamples' }] : []);
    this.#loudness = weigh && new Loudness(weigh, plan.tenthSize);
    this.#correlation = correlate && new CorrelationWindow(correlate);
    this.restart();
  }

  push(channels: readonly Float32Array[], start: number, count: number): void {
    const { rows, admit } = this.#plan;
    const channelsOfRows = CHANNELS_OF_ROWS[Math.min(channels.length, ROW_COUNT)]!;
    // A channel that goes away is silent from then on, while its filter rings out.
    const rowCount = Math.max(rows.count[0]!, channelsOfRows.length);
    rows.count[0] = rowCount;
    for (let row = 0; row < rowCount; row++) {
      const target = admit[row]!.samples;
      const channel = row < channelsOfRows.length ? channelsOfRows[row]! : NONE;
      if (channel === NONE) {
        target.fill(0, this.#end, this.#end + count);
      } else {
        const samples = channels[channel]!;
        target.set(count === samples.length ? samples : samples.subarray(start, start + count), this.#end);
      }
    }
    this.#isMono = channels.length === 1;
    this.#end += count;
    if (this.#end - HISTORY >= this.#segmentSize) this.#measureWholeSegments();
  }

  finish(): void {
    this.#admit[this.#plan.rows.count[0]! - 1]!(HISTORY, this.#end);
    this.#measureSegment(HISTORY, this.#end);
    this.#leaveReading();
  }

  restart(): void {
    const { firstFrameEnd, inputRate, tenthSize } = this.#plan;
    this.#frameLacks[0] = firstFrameEnd * inputRate;
    this.#tenthLacks = tenthSize;
    this.#filterLacks = 2 * HALF_TAPS - 1;
    this.#end = HISTORY;
    this.#loudness?.restart();
    this.#correlation?.restart();
    this.#planSegment();
  }

  clearTotals(): void {
    this.#loudness?.clearTotals();
  }

  takeTotals(from: Meter): void {
    if (from.#loudness) this.#loudness?.takeTotals(from.#loudness);
  }

  #measureWholeSegments(): void {
    const { rows, admit, hopSize, inputRate } = this.#plan;
    const rowCount = rows.count[0]!;
    this.#admit[rowCount - 1]!(HISTORY, this.#end);
    let start = HISTORY;
    while (start + this.#segmentSize <= this.#end) {
      this.#measureSegment(start, start + this.#segmentSize);
      start += this.#segmentSize;
      if (this.#tenthLacks === 0) this.#endTenth();
      if (this.#frameLacks[0]! <= 0) {
        this.#leaveReading();
        this.#frameLacks[0]! += hopSize * inputRate;
      }
      this.#planSegment();
    }
    for (let row = 0; row < rowCount; row++) admit[row]!.samples.copyWithin(0, start - HISTORY, this.#end);
    this.#end -= start - HISTORY;
  }

  #planSegment(): void {
    const toFrameEnd = Math.max(0, Math.ceil(this.#frameLacks[0]! / this.#plan.sampleRate));
    this.#segmentSize = Math.min(toFrameEnd, this.#tenthLacks, this.#filterLacks || LONGEST_SEGMENT) | 0;
  }

  #measureSegment(start: number, end: number): void {
    const count = end - start;
    if (count === 0) return;
    this.#measure(start, end);
    if (this.#filterLacks > 0) this.#filterLacks -= count;
    else this.#measureBetweenSamples(start, end);
    this.#loudness?.advance(count);
    this.#correlation?.add(this.#isMono);
    this.#tenthLacks -= count;
    this.#frameLacks[0]! -= count * this.#plan.sampleRate;
  }

  #endTenth(): void {
    this.#loudness?.endTenth();
    this.#correlation?.endTenth();
    this.#tenthLacks = this.#plan.tenthSize;
  }

  #leaveReading(): void {
    const reading = this.#reading;
    const peak = this.#plan.peak?.peak;
    this.#loudness?.read(reading);
    this.#correlation?.read(reading);
    if (peak) {
      reading[TRUE_PEAK] = Math.max(FLOOR, 20 * Math.log10(peak[0]!));
      peak[0] = 0;
    }
    leaveReading(this.#plan.readings, reading);
  }
}

import type { LoopSet } from '../../engine/kernel.js';
import { SMOOTHER_FLOOR } from '../../engine/limits.js';
import type { Field } from '../../engine/simd/fields.js';
import { END, FRESH } from '../halving/run.js';
import {
  A1,
  A2,
  AFTER_NEXT,
  GAIN,
  LANES,
  NEXT,
  POWER,
  ROUGH_POWER,
  SECTION_SIZE,
  SMOOTHING,
  SUM,
  TERMS,
} from './assembly/layout.js';
import { wasmText } from './generated/wasm.js';

/** In silence a filter would ring down into denormals, which are slow. State under this is cleared. */
const NEGLIGIBLE_STATE = 1e-15;

/** Runs a level's fresh samples through a bank of four filters, and sums the power that passes each. */
export interface BandPassStep {
  op: 'bandPass';
  samples: Float32Array;
  marks: Int32Array;
  /** See `assembly/layout.ts`. */
  bank: Float32Array;
}

/** Takes each band's mean power since the last frame, and follows it with an attack and a release. */
export interface MeterStep {
  op: 'meter';
  /** All banks, one after another. */
  banks: Float32Array;
  /** Where in them each band's column begins. */
  columns: Int32Array;
  /** What each band's power is multiplied by. */
  gains: Float32Array;
  /** The share of the way to the new power that one frame goes, upward and downward. */
  attack: number;
  release: number;
  output: Float32Array;
}

/** All state passes through `bank` at every sample, so its rounding does not depend on how the stream was cut. */
function bandPass({ samples, marks, bank }: BandPassStep): void {
  const start = marks[FRESH]!;
  const end = marks[END]!;
  for (let at = start; at < end; at++) {
    for (let lane = 0; lane < LANES; lane++) {
      let value = samples[at]!;
      for (let section = lane; section < SMOOTHING; section += SECTION_SIZE) {
        const scaled = bank[section + GAIN]! * value;
        value = scaled + bank[section + NEXT]!;
        bank[section + NEXT] = bank[section + AFTER_NEXT]! - bank[section + A1]! * value;
        bank[section + AFTER_NEXT] = -(bank[section + A2]! * value + scaled);
      }
      const smoothing = bank[lane + SMOOTHING]!;
      bank[lane + ROUGH_POWER]! += smoothing * (value * value - bank[lane + ROUGH_POWER]!);
      bank[lane + POWER]! += smoothing * (bank[lane + ROUGH_POWER]! - bank[lane + POWER]!);
      bank[lane + SUM]! += bank[lane + POWER]!;
    }
  }
  for (let lane = 0; lane < LANES; lane++) bank[lane + TERMS]! += end - start;
}

function meter({ banks, columns, gains, attack, release, output }: MeterStep): void {
  for (let band = 0; band < output.length; band++) {
    const column = columns[band]!;
    const terms = banks[column + TERMS]!;
    // A low band's rate may be lower than that of the frames.
    const meanPower = terms > 0 ? banks[column + SUM]! / terms : banks[column + POWER]!;
    banks[column + SUM] = 0;
    banks[column + TERMS] = 0;
    clearNegligibleState(banks, column);

    const change = gains[band]! * meanPower - output[band]!;
    const share = change > 0 ? attack : release;
    output[band] = Math.max(output[band]! + share * change, SMOOTHER_FLOOR);
  }
}

function clearNegligibleState(banks: Float32Array, column: number): void {
  for (let section = column; section < column + SMOOTHING; section += SECTION_SIZE) {
    clearIfNegligible(banks, section + NEXT);
    clearIfNegligible(banks, section + AFTER_NEXT);
  }
  clearIfNegligible(banks, column + ROUGH_POWER);
  clearIfNegligible(banks, column + POWER);
}

function clearIfNegligible(values: Float32Array, at: number): void {
  if (Math.abs(values[at]!) < NEGLIGIBLE_STATE) values[at] = 0;
}

/** The step as the class in `assembly/index.ts` lays it out. */
function bandPassFields({ samples, marks, bank }: BandPassStep): Field[] {
  return [samples, marks, bank];
}

export const loops: LoopSet = { js: { bandPass, meter }, simd: { wasmText, fields: { bandPass: bandPassFields } } };

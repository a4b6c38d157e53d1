/** Where the bands lie, and how they are weighted. */
import { refuse } from '../../config/check.js';
import type { OctaveBandSettings } from './options.js';

/** The standard's octave is a shade under 2, so that ten thirds of it make a decade. */
const OCTAVE_RATIO = 10 ** 0.3;
const REFERENCE_HZ = 1000;
const DEFAULT_MAX_HZ = 16000;
/** Of the sample rate. A band needs room above its centre, and its filter's edge must stay under a half. */
const HIGHEST_CENTRE = 0.46;
const HIGHEST_EDGE = 0.495;
/** The poles of the A-weighting curve, in Hz. */
const A_POLES = { lowest: 20.6, low: 107.7, middle: 737.9, high: 12194 };

export interface Band {
  lowHz: number;
  centreHz: number;
  highHz: number;
}

/** The base-ten bands of IEC 61260: 1 kHz is a centre if an octave has an odd number of them, and else an edge. */
export function listBands({ octaveBands: given = {}, sampleRate }: OctaveBandSettings): Band[] {
  const { bandsPerOctave = 3, minHz = 25, maxHz = Math.max(minHz, DEFAULT_MAX_HZ) } = given;
  if (minHz > maxHz) refuse(`octaveBands.minHz (${minHz}) is above octaveBands.maxHz (${maxHz}). Lower it.`);

  const shift = bandsPerOctave % 2 === 0 ? 0.5 : 0;
  const hzAt = (index: number): number => REFERENCE_HZ * OCTAVE_RATIO ** ((index + shift) / bandsPerOctave);
  const indexAt = (hz: number): number =>
    (bandsPerOctave * Math.log(hz / REFERENCE_HZ)) / Math.log(OCTAVE_RATIO) - shift;

  const highest = Math.floor(indexAt(HIGHEST_CENTRE * sampleRate));
  for (const name of ['minHz', 'maxHz'] as const) {
    const hz = given[name];
    if (hz === undefined || Math.round(indexAt(hz)) <= highest) continue;
    refuse(
      `octaveBands.${name} is ${hz}, but at ${sampleRate} Hz the highest band is at ${Math.round(hzAt(highest))} Hz. ` +
        'Lower it, or raise sampleRate.',
    );
  }

  const first = Math.round(indexAt(minHz));
  const last = Math.min(Math.round(indexAt(maxHz)), highest);
  return Array.from({ length: last - first + 1 }, (_, band) => ({
    lowHz: hzAt(first + band - 0.5),
    centreHz: hzAt(first + band),
    highHz: Math.min(hzAt(first + band + 0.5), HIGHEST_EDGE * sampleRate),
  }));
}

/** The factor by which A-weighting (IEC 61672) multiplies power. It is 1 at 1 kHz. */
export function aWeighting(hz: number): number {
  return aCurve(hz) / aCurve(REFERENCE_HZ);
}

function aCurve(hz: number): number {
  const highPass = (poleHz: number): number => 1 / (1 + (poleHz / hz) ** 2);
  const lowPass = (poleHz: number): number => 1 / (1 + (hz / poleHz) ** 2);
  return highPass(A_POLES.lowest) ** 2 * highPass(A_POLES.low) * highPass(A_POLES.middle) * lowPass(A_POLES.high) ** 2;
}

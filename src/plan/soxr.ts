/**
 * The one filter that stands for the stages of soxr's HQ recipe.
 *
 * One of those stages has a sharp Kaiser filter, which decides the top of the band. The others halve the rate before
 * it, multiply the rate after it, or interpolate where the ratio is not one of small numbers. The more stages there
 * are, the deeper and longer soxr makes the sharp filter.
 */
export interface SoxrFilter {
  /** In samples of the lower rate. */
  halfWidth: number;
  beta: number;
  /** The share of the amplitude that is lost at the cutoff. */
  droop: number;
  isOneStage: boolean;
}

/** The interpolating stage takes 0.015 dB. */
const DROOP = 0.0017;

/** For rates that are as `up` to `down`. */
export function soxrFilter(up: number, down: number): SoxrFilter {
  const halvings = Math.max(0, Math.floor(Math.log2(down / up)) - 1);
  const isMultiplied = up > 4 * down && up !== 5 * down;
  const multiplier = isMultiplied ? Math.max(4, 2 ** Math.floor(Math.log2(up / down) - 2)) : 1;
  // What is left for the sharp filter: samples in for each one out.
  const ratio = (down * multiplier) / (up * 2 ** halvings);
  const smallUp = [1, 2, 3, 4, 5].find((count) => isSmallRatio(count, count * ratio));

  // The stages share the error that is allowed, and an interpolating one takes half.
  const shares = (1 + halvings + Number(isMultiplied)) * (smallUp ? 1 : 2);
  const beta = 13.04 + 0.9679 * Math.log(shares) + 0.00075 * Math.log(shares) ** 2;
  const width = 192.505 + 14.759 * (beta - 13.04);

  const tapsPerSample = smallUp ? smallUp * Math.max(1, ratio) : tapsBesideInterpolation(ratio);
  const tapMultiple = smallUp === 4 ? 8 : 4;
  const taps = 1 + tapMultiple * Math.ceil((width * tapsPerSample) / tapMultiple);
  return { halfWidth: taps / tapsPerSample / 2, beta, droop: smallUp ? 0 : DROOP, isOneStage: shares === 1 };
}

function isSmallRatio(up: number, down: number): boolean {
  return Number.isInteger(down) && (Math.max(up, down) <= 4 || down === 1);
}

/** The sharp filter runs at the input's rate, at twice that, or at twice the lower rate. */
function tapsBesideInterpolation(ratio: number): number {
  if (ratio > 2) return ratio;
  return ratio > 1 && ratio < 1.5 ? 2 * ratio : 2;
}

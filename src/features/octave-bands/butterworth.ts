import type { Band } from './bands.js';

/** gain · (1 − z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²) */
export interface Section {
  gain: number;
  a1: number;
  a2: number;
}

/**
 * A Butterworth band-pass with three pairs of poles, 3 dB down at the band's edges. The low-pass prototype has the
 * poles −1 and −½ ± i·√3/2. Each pole p becomes the two roots of s² − p·width·s + centre².
 */
export function bandPass({ lowHz, highHz }: Band, rate: number): Section[] {
  // The bilinear transform moves frequencies, so the edges are moved the other way first.
  const low = Math.tan((Math.PI * lowHz) / rate);
  const high = Math.tan((Math.PI * highHz) / rate);
  const width = high - low;
  const centreSquared = low * high;

  // The roots for the complex pole are half ± √(half² − centre²), where half = p·width / 2.
  const halfReal = -width / 4;
  const halfImaginary = (Math.sqrt(3) * width) / 4;
  const root = squareRoot(halfReal ** 2 - halfImaginary ** 2 - centreSquared, 2 * halfReal * halfImaginary);
  const complexSections = [1, -1].map((sign) => {
    const real = halfReal + sign * root.real;
    const imaginary = halfImaginary + sign * root.imaginary;
    return bilinear(width, -2 * real, real ** 2 + imaginary ** 2);
  });
  return [bilinear(width, width, centreSquared), ...complexSections];
}

/** The digital form of width·s / (s² + damping·s + stiffness). */
function bilinear(width: number, damping: number, stiffness: number): Section {
  const a0 = 1 + damping + stiffness;
  return { gain: width / a0, a1: (2 * (stiffness - 1)) / a0, a2: (1 - damping + stiffness) / a0 };
}

function squareRoot(real: number, imaginary: number): { real: number; imaginary: number } {
  const size = Math.sqrt(Math.hypot(real, imaginary));
  const angle = Math.atan2(imaginary, real) / 2;
  return { real: size * Math.cos(angle), imaginary: size * Math.sin(angle) };
}

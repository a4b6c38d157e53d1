import type { Range } from './range.js';
import { formatNumber, roundStep, type Tick } from './ticks.js';

const MINUTE = 60;
const HOUR = 3600;
/** The steps in seconds that are round on a clock, where 20, 50 and 100 are not. */
const CLOCK_STEPS = [15, 30, ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * MINUTE)];

/** Such as 0:05, 58:20.5 or 1:02:03. */
function formatClock(seconds: number, decimals: number): string {
  // Rounding comes first, or 59.999 seconds would show as 0:60.
  const [whole, fraction] = Math.abs(seconds).toFixed(decimals).split('.');
  const size = Number(whole);
  const twoDigits = (count: number): string => String(count).padStart(2, '0');
  const hours = Math.floor(size / HOUR);
  const minutes = Math.floor(size / MINUTE) % 60;
  const lead = hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes;
  return `${seconds < 0 ? '−' : ''}${lead}:${twoDigits(size % MINUTE)}${fraction ? `.${fraction}` : ''}`;
}

/** To a hundredth of a second: 5.25 s, or from a minute on 58:20.25. */
export function describeTime(seconds: number): string {
  const rounded = Number(seconds.toFixed(2));
  return Math.abs(rounded) < MINUTE ? `${rounded.toFixed(2).replace('-', '−')} s` : formatClock(rounded, 2);
}

/** 4.5 seconds, or from a minute on 58:20. */
export function describeLength(seconds: number): string {
  return seconds < MINUTE ? `${formatNumber(seconds)} seconds` : formatClock(seconds, 0);
}

/** From 1.00 to 2.50 seconds, or once it reaches a minute, from 0:59.00 to 1:00.50. */
export function describeSpan([from, to]: Range): string {
  if (to < MINUTE) return `from ${from.toFixed(2)} to ${to.toFixed(2)} seconds`;
  return `from ${formatClock(from, 2)} to ${formatClock(to, 2)}`;
}

function roundClockStep(leastStep: number): number {
  if (leastStep <= 10) return roundStep(leastStep);
  return CLOCK_STEPS.find((step) => step >= leastStep) ?? HOUR * Math.max(1, roundStep(leastStep / HOUR));
}

/** Round times, at least `leastStep` seconds apart. An axis that reaches a minute reads as a clock throughout. */
export function timeTicks([from, to]: Range, leastStep: number): Tick[] {
  const isClock = Math.max(-from, to) >= MINUTE;
  const step = isClock ? roundClockStep(leastStep) : roundStep(leastStep);
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => {
    const time = (first + index) * step;
    const label = isClock ? formatClock(time, decimals) : `${formatNumber(time, 8)} s`;
    return { position: (time - from) / (to - from), label };
  });
}

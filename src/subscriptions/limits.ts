import { number, refuse } from '../config/check.js';

export const DEFAULT_BUFFER_SECONDS = 5;
export const MAX_BUFFER_SECONDS = 600;
export const checkBufferSeconds = number(0.01, MAX_BUFFER_SECONDS);

export const MAX_WINDOW_VALUES = 2 ** 26;

export function assertWindowFits(feature: string, frames: number, width: number): void {
  if (frames * width <= MAX_WINDOW_VALUES) return;
  refuse(`A window of ${frames} frames of ${feature} has over ${MAX_WINDOW_VALUES} values. Use fewer frames.`);
}

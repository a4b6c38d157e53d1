import { resolveShared } from '../config/resolve.js';
import type { WindowName } from '../config/types.js';
import { exactWindow } from '../plan/window.js';

/** The first `kept` weights of a named window, for a reference that cuts a long frame to its FFT. */
export function cutWindow(window: WindowName, windowSize: number, symmetric: boolean, kept: number): number[] {
  const { stft } = resolveShared({ stft: { window, windowSize, symmetric, placement: 'start' } }, 16000);
  return [...exactWindow(stft).subarray(0, kept)];
}

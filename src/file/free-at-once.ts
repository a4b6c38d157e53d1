/** The least that an `AudioData` can be made of. */
const ONE_SAMPLE = { format: 'u8', sampleRate: 8000, numberOfFrames: 1, numberOfChannels: 1, timestamp: 0 } as const;

/**
 * Frees the whole buffers behind these arrays, which leaves them empty.
 *
 * Chromium keeps the memory of an `AudioBuffer`, or of a read from a Blob, until a full garbage collection, and lets some
 * 60 MB pile up first. An `AudioData` takes over what is transferred to it, and frees that when it is closed.
 */
export function freeAtOnce(arrays: readonly ArrayBufferView[]): void {
  if (typeof AudioData === 'undefined') return;
  const transfer = [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))];
  try {
    new AudioData({ ...ONE_SAMPLE, data: new Uint8Array(1), transfer }).close();
  } catch {
    // A browser may refuse to part with them. They are then collected as usual.
  }
}

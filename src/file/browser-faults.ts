// Faults of browsers' decoders that no test of a feature can find. `npm run research -- files` and
// `npm run bench -- long-file` show whether they last.

const isWebKit = (): boolean => /AppleWebKit/.test(navigator.userAgent) && !/Chrome\//.test(navigator.userAgent);

/** WebKitGTK 2.50 claims to decode Vorbis, but never answers, and after that neither does any other of its decoders. */
export const hangsOnVorbis = isWebKit;

/** WebKitGTK 2.50 crashes when the samples of a mono `AudioData` are copied. Asked for stereo, it doubles the channel. */
export const crashesOnMono = (): boolean => isWebKit() && /Linux/.test(navigator.userAgent);

/** Firefox leaves Vorbis in the file's order. Other browsers sort it into that of WAV, and nothing in the output says so. */
export const keepsVorbisOrder = (): boolean => /Firefox\//.test(navigator.userAgent);

/** Chromium keeps the bytes given to `decodeAudioData` until a full garbage collection, but does not count them towards one. */
export const hoardsDecodedBytes = (): boolean => /Chrome\//.test(navigator.userAgent);

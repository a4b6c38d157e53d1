/** What the embedding model takes: 0.76 s of `presets.openWakeWord()`, every 80 ms. */
export const WINDOW = { feature: 'logMel', frames: 76, stride: 8 } as const;
/** openWakeWord's suggestion. */
export const THRESHOLD = 0.5;

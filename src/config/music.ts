import type { Check } from './check.js';

/** The config groups of the music features. */
export type MusicConfig = Record<never, never>;

export const musicChecks: Record<keyof MusicConfig, Check> = {};

import type { LoopSet } from '../../engine/kernel.js';
import { chord } from './run/chord.js';
import { key } from './run/key.js';
import { fold, partials, tuning } from './run/pitch-classes.js';

export const loops: LoopSet = { js: { partials, tuning, fold, chord, key } };

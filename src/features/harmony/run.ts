import type { LoopSet } from '../../engine/kernel.js';
import { chord } from './run/chord.js';
import { faintNotes } from './run/faint-notes.js';
import { dropHum } from './run/hum.js';
import { key } from './run/key.js';
import { fold, partials, tuning } from './run/pitch-classes.js';

export const loops: LoopSet = { js: { partials, dropHum, tuning, faintNotes, fold, chord, key } };

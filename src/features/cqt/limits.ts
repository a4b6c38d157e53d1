// The limits that the options and a preset's arguments share.
import { type Check, integer, number } from '../../config/check.js';
import { MAX_RATE } from '../../config/limits.js';

export const lowestHz: Check = number(4, MAX_RATE / 2);
export const binsPerOctave: Check = integer(1, 120);
export const filterScale: Check = number(0.1, 8);
export const norm: Check = number(0.5, 100);
export const sparsity: Check = number(0, 0.99);

import { boolean, fields, oneOf } from '../../config/check.js';
import { positive } from '../../config/limits.js';
import type { FamilyOptions } from '../../config/resolve.js';
import type { LogEnergyOptions } from '../mel/options.js';

/** The defaults are the mel family's, which must know how wide `logMel` is. */
export const options: FamilyOptions = {
  checks: {
    logEnergy: fields<LogEnergyOptions>({
      of: oneOf('frame', 'windowed', 'spectrum'),
      floor: positive,
      floorOnlyZeros: boolean,
      inLogMel: oneOf('none', 'first', 'last'),
      inMfcc: boolean,
    }),
  },
};

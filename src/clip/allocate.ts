import { refuseInput } from '../config/check.js';
import type { OwnedFloats } from '../owned-floats.js';

/** The most values that one array may have: 4 GB of them. */
const MAX_VALUES = 2 ** 30;

/** An array whose length follows from a user's clip and config. `name` begins the refusal's sentence. */
export function allocateFloats(length: number, name: string): OwnedFloats {
  const refuseFor = (reason: string): never =>
    refuseInput(`${name} would have ${length} values, ${reason}. Use a shorter clip, or a config that makes fewer.`);
  if (length > MAX_VALUES) refuseFor(`over the limit of ${MAX_VALUES}`);
  try {
    return new Float32Array(length);
  } catch {
    return refuseFor('more than there is memory for');
  }
}

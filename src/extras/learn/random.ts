import { type Check, integer } from '../../config/check.js';

export const checkSeed: Check = integer(0, 2 ** 32 - 1);

/** A source of numbers in [0, 1). */
export type Random = () => number;

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const order = [...items];
  for (let last = order.length - 1; last > 0; last--) {
    const pick = Math.floor(random() * (last + 1));
    [order[last], order[pick]] = [order[pick]!, order[last]!];
  }
  return order;
}

import { mean } from './statistics.js';

/** Beyond this, a normal statistic is significant at 95%, on two sides. */
export const SIGNIFICANT = 1.96;

/**
 * The statistic of the matched-pairs test (Gillick and Cox, 1989), from two systems' errors on the same independent
 * items. It is near to normal if they are equally good, and positive if the second makes more errors.
 */
export function matchedPairs(firstErrors: number[], secondErrors: number[]) {
  const differences = secondErrors.map((errors, item) => errors - firstErrors[item]);
  const centre = mean(differences);
  const variance = mean(differences.map((difference) => (difference - centre) ** 2));
  return centre === 0 ? 0 : centre / Math.sqrt(variance / (differences.length - 1));
}

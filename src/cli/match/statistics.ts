export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum / values.length;
}

/** The value under which this share of the values lie. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * values.length)]!;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

export function maxOf(values: ArrayLike<number>): number {
  let found = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < values.length; at++) found = Math.max(found, values[at]!);
  return found;
}

export function smallest(values: ArrayLike<number>): number {
  let found = Number.POSITIVE_INFINITY;
  for (let at = 0; at < values.length; at++) found = Math.min(found, values[at]!);
  return found;
}

/** Pearson's correlation, or 0 where either side is constant. */
export function correlation(left: ArrayLike<number>, right: ArrayLike<number>): number {
  const leftMean = mean(left);
  const rightMean = mean(right);
  let products = 0;
  let leftSquares = 0;
  let rightSquares = 0;
  for (let at = 0; at < left.length; at++) {
    products += (left[at]! - leftMean) * (right[at]! - rightMean);
    leftSquares += (left[at]! - leftMean) ** 2;
    rightSquares += (right[at]! - rightMean) ** 2;
  }
  return products / Math.sqrt(leftSquares * rightSquares) || 0;
}

/** The numbers from `first` to `last`, both included. */
export function range(first: number, last: number, step = 1): number[] {
  return Array.from({ length: Math.max(0, Math.floor((last - first) / step) + 1) }, (_, index) => first + index * step);
}

/** The `count` items of least cost, the least first. Among equals the earlier one wins. */
export function cheapest<T>(items: readonly T[], cost: (item: T) => number, count = 1): T[] {
  const priced = items.map((item) => ({ item, cost: cost(item) }));
  priced.sort((a, b) => a.cost - b.cost);
  return priced.slice(0, count).map(({ item }) => item);
}

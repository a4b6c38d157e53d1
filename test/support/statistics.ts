export const sum = (values): number => values.reduce((total, value) => total + value, 0);

export const mean = (values): number => sum(values) / values.length;

export function quantile(values: number[], fraction: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.round(fraction * (sorted.length - 1))];
}

export const median = (values: number[]) => quantile(values, 0.5);

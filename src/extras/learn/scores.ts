/** ln Σ exp(score), without overflow. */
export function logSumExp(scores: Float64Array): number {
  const top = scores[bestIndex(scores)]!;
  let sum = 0;
  for (let at = 0; at < scores.length; at++) sum += Math.exp(scores[at]! - top);
  return top + Math.log(sum);
}

export function toProbabilities(scores: Float64Array): Float64Array {
  const total = logSumExp(scores);
  return scores.map((score) => Math.exp(score - total));
}

export function bestIndex(scores: Float32Array | Float64Array): number {
  let best = 0;
  for (let at = 1; at < scores.length; at++) if (scores[at]! > scores[best]!) best = at;
  return best;
}

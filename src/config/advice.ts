/** Warnings, for calls that run but may not mean what they seem to. */

export const CANCELLING: string =
  'The channels cancel in their mean, so the features read too quiet. One may have reversed polarity. Choose a channel.';

/** A preset's second look at its config, as it is used: with the user's changes, and the features asked for. */
export type Review = (config: never, features: readonly string[]) => void;

/** Keyed by the `stft` section, which survives `{ ...preset }`. So the config itself stays plain data. */
const reviews = new WeakMap<object, Review>();
const given = new Set<string>();

/** Writes a warning to the console, once. */
export function warn(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  console.warn(`melstream: ${message}`);
}

export function addReview(config: { stft?: object }, review: Review): void {
  reviews.set(config.stft!, review);
}

/** Lets the preset that made this config, if one did, warn about its use. */
export function review(config: { stft?: object } | undefined, features: readonly string[]): void {
  reviews.get(config?.stft as object)?.(config as never, features);
}

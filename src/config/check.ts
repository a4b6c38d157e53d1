import { MelstreamError } from '../errors.js';

/** Characters of a user's text that a message looks at. */
const LONGEST_SHOWN = 60;

/** Throws unless `value`, which the user knows by the name `path`, is acceptable. */
export type Check = (value: unknown, path: string) => void;

/** Throws unless `value`, which the user knows by the name `path`, passes the check. */
export function assertValid(value: unknown, path: string, check: Check): void {
  check(value, path);
}

export function refuse(message: string): never {
  throw new MelstreamError('invalid-option', message);
}

/** As `refuse`, for bad data rather than a bad option. */
export function refuseInput(message: string): never {
  throw new MelstreamError('invalid-input', message);
}

/** Tells an object by the end of its class name. Unlike `instanceof`, that knows an iframe's or a sandbox's too. */
export function isA(name: string, value: unknown): boolean {
  return Object.prototype.toString.call(value).endsWith(`${name}]`);
}

/** A short rendering of a user's value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, LONGEST_SHOWN)}'`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return `an object (${value.constructor?.name ?? 'Object'})`;
  return String(value);
}

/** A check made from a test and the words for what passes it. */
export function rule(expected: string, passes: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (!passes(value)) refuse(`${path} is ${describe(value)}. Use ${expected}.`);
  };
}

export const anything: Check = () => {};
export const boolean: Check = rule('true or false', (value) => typeof value === 'boolean');
export const string: Check = rule('a string', (value) => typeof value === 'string');
export const abortSignal: Check = rule('an AbortSignal', (value) => typeof Object(value).aborted === 'boolean');
export const callback: Check = rule('a function', (value) => typeof value === 'function');

export function number(min: number, max: number): Check {
  return rule(`a number from ${min} to ${max}`, (value) => typeof value === 'number' && value >= min && value <= max);
}

export function integer(min: number, max: number): Check {
  return rule(
    `a whole number from ${min} to ${max}`,
    (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
  );
}

export function oneOf(...choices: readonly unknown[]): Check {
  return rule(`one of ${choices.map(describe).join(', ')}`, (value) => choices.includes(value));
}

export function listOf(item: Check, minLength: number, maxLength: number): Check {
  const list = rule(
    `a plain array of ${minLength} to ${maxLength} items`,
    (value) => Array.isArray(value) && value.length >= minLength && value.length <= maxLength,
  );
  return (value, path) => {
    assertValid(value, path, list);
    for (const [index, entry] of (value as unknown[]).entries()) item(entry, `${path}[${index}]`);
  };
}

/** A value that may take several forms: its type picks the check. */
export function byType(checks: { string?: Check; number?: Check; array?: Check }): Check {
  return (value, path) => {
    const type = (Array.isArray(value) ? 'array' : typeof value) as keyof typeof checks;
    // A value of no accepted type is refused in the words of the nearest check.
    const nearest = typeof value === 'object' && checks.array ? checks.array : Object.values(checks)[0]!;
    assertValid(value, path, checks[type] ?? nearest);
  };
}

export const plainObject: Check = rule('an object', (value) => isA('Object', value));

/** An object with no keys but these. A field that is `undefined` counts as absent, unless it is `required`. */
export function fields<T>(checks: Record<keyof T & string, Check>, required: readonly (keyof T)[] = []): Check {
  const keys = Object.keys(checks) as (keyof T & string)[];
  return (value, path) => {
    assertValid(value, path || 'The options argument', plainObject);
    const prefix = path && `${path}.`;
    for (const key of Object.keys(value as object)) {
      if (!Object.hasOwn(checks, key))
        refuse(`${prefix}${key.slice(0, LONGEST_SHOWN)} is not an option. ${suggest(key, keys)}`);
    }
    for (const key of keys) {
      const field = (value as T)[key];
      if (field !== undefined || required.includes(key)) checks[key](field, prefix + key);
    }
  };
}

/** The remedy for an unknown name: the nearest known one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.slice(0, LONGEST_SHOWN).toLowerCase();
  const distances = known.map((candidate) => editDistance(typed, candidate.toLowerCase()));
  const least = Math.min(...distances);
  if (least <= Math.max(2, typed.length / 2)) return `Did you mean ${known[distances.indexOf(least)]}?`;
  return known.length > 0 ? `Use one of: ${known.join(', ')}.` : 'Remove it.';
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let line = 0; line < from.length; line++) {
    const row = [line + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = above[column]! + (from[line] === to[column] ? 0 : 1);
      row.push(Math.min(replaced, above[column + 1]! + 1, row[column]! + 1));
    }
    above = row;
  }
  return above[to.length]!;
}

// What every kind of stored model has in common: plain JSON with a version and a kind.
import { type Check, fields, isA, listOf, oneOf, refuse, rule } from '../../config/check.js';
import { MelstreamError } from '../../errors.js';

/** A list of exactly `length` items; `reason` says what sets that. */
export function exactly(length: number, reason: string, item: Check): Check {
  return (value, path) => {
    if (Array.isArray(value) && value.length !== length) {
      refuse(`${path} has ${value.length} items, but needs ${length}: ${reason}.`);
    }
    listOf(item, length, length)(value, path);
  };
}

/** An object with these fields and no others. All but the `optional` ones must be there. */
export function record<T>(checks: Record<keyof T & string, Check>, optional: readonly (keyof T)[] = []): Check {
  const required = (Object.keys(checks) as (keyof T)[]).filter((key) => !optional.includes(key));
  return fields<T>(checks, required);
}

/** Floats as numbers for JSON. Nine digits name a float exactly, in half the text of its double. */
export function storeFloats(values: Float32Array): number[] {
  return Array.from(values, (value) => Number(value.toPrecision(9)));
}

/** For each kind that an entry reads, the function that throws unless a model of that kind is sound. */
export type ModelChecks<M extends { kind: string }> = { [K in M['kind']]: (model: Extract<M, { kind: K }>) => void };

function checkEnvelope(model: { version?: unknown; kind?: unknown }, kinds: readonly string[]): void {
  rule('an object or its JSON text', (value) => isA('Object', value))(model, 'model');
  rule('1, or a newer melstream that reads this model', (value) => value === 1)(model.version, 'model.version');
  const isTimbre = (kind: unknown): boolean => typeof kind === 'string' && kind.startsWith('timbre');
  if (isTimbre(model.kind) && !kinds.some(isTimbre)) {
    refuse(`model.kind is '${model.kind}', which loadModel from melstream/timbre reads.`);
  }
  oneOf(...kinds)(model.kind, 'model.kind');
}

/** Parses and checks a model, given as JSON text or already parsed. With `kind`, any other kind is an error. */
export function openStored<M extends { kind: string }>(stored: unknown, checks: ModelChecks<M>, kind?: M['kind']): M {
  const kinds = Object.keys(checks);
  if (kind !== undefined) oneOf(...kinds)(kind, 'kind');
  try {
    // Node leaves a file's byte-order mark in its text, and `trim` takes it off.
    const model = typeof stored === 'string' ? JSON.parse(stored.trim()) : stored;
    checkEnvelope(model, kind ? [kind] : kinds);
    checks[model.kind as M['kind']](model);
    return model;
  } catch (cause) {
    // The parser's own message quotes the text, which for a file of another kind is raw bytes. It stays in `cause`.
    const fault = cause instanceof SyntaxError ? 'It is not JSON, or it is cut short.' : (cause as Error).message;
    const message = `This model cannot be used. ${fault} Load it as it was saved, or fit it again.`;
    throw new MelstreamError('invalid-model', message, { cause });
  }
}

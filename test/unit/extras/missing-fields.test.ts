import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadModel } from '../../../src/extras/timbre/index.js';

/** The path of every field of an object, at any depth. Of a list, only the first item is visited. */
function pathsOf(value: unknown): string[][] {
  if (Array.isArray(value)) return pathsOf(value[0]).map((path) => ['0', ...path]);
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, field]) => [[key], ...pathsOf(field).map((path) => [key, ...path])]);
}

test.each(['vae', 'mlp-direct', 'bigru-mask'])('a stored %s that lacks any field is refused by its name', (name) => {
  const text = readFileSync(new URL(`timbre/stored/${name}-v1.json`, import.meta.url), 'utf8');
  for (const path of pathsOf(JSON.parse(text))) {
    const model = JSON.parse(text);
    const key = path.at(-1);
    delete path.slice(0, -1).reduce((parent, step) => parent[step], model)[key];
    expect(() => loadModel(model), path.join('.')).toThrow(`${key} is undefined`);
  }
});

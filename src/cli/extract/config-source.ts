import { readFileSync } from 'node:fs';
import { isA, refuse, suggest } from '../../config/check.js';
import { checkConfig } from '../../features/config.js';
import type { Config } from '../../features/index.js';
import * as presets from '../../presets/index.js';
import { explainError } from '../messages.js';

const PYTHON_WORDS = new Map([
  ['True', true],
  ['False', false],
  ['None', null],
]);

/** A Python or JSON literal; anything else is a string. */
function parseValue(text: string): unknown {
  if (PYTHON_WORDS.has(text)) return PYTHON_WORDS.get(text);
  const number = Number(text.replace(/(?<=\d)_(?=\d)/g, ''));
  if (text !== '' && !Number.isNaN(number)) return number;
  try {
    return JSON.parse(text);
  } catch {
    return text.replace(/^'(.*)'$/, '$1');
  }
}

function parseArguments(assignments: string[]): Record<string, unknown> {
  // With no prototype, `__proto__` is one more unknown name.
  const all: Record<string, unknown> = Object.create(null);
  for (const assignment of assignments) {
    const [, path, value] =
      /^\s*(\w+(?:\.\w+)*)\s*=(.*)$/s.exec(assignment) ?? refuse(`--arg is '${assignment}'. Write it as NAME=VALUE.`);
    const twice = (): never => refuse(`--arg sets ${path} twice. Give it once.`);
    const names = path!.split('.');
    const last = names.pop()!;
    let group = all;
    for (const name of names) {
      if (!Object.hasOwn(group, name)) group[name] = Object.create(null);
      group = group[name] as typeof all;
      if (typeof group !== 'object' || group === null || Object.getPrototypeOf(group) !== null) twice();
    }
    if (last in group) twice();
    group[last] = parseValue(value!.trim());
  }
  return all;
}

/** `assignments` are the preset's arguments, each as NAME=VALUE. */
export function configFromPreset(name: string, assignments: string[]): Config {
  const known = presets as unknown as Record<string, (options: object) => Config>;
  const preset =
    known[name] ?? refuse(`--preset is '${name}', which is no preset. ${suggest(name, Object.keys(known))}`);
  return preset(parseArguments(assignments));
}

/** JSON starts with an ASCII character, so a zero byte shows UTF-16 even where no byte-order mark does. */
function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding = first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function parseJson(text: string): unknown {
  if (text.includes('\0')) refuse('It is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position ? ` on line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}` : '';
    refuse(`It is not JSON${line}: ${message.replace(/\s+/g, ' ')}. Save the config with JSON.stringify.`);
  }
}

export function configFromFile(path: string): Config {
  try {
    const config = parseJson(decodeText(readFileSync(path)));
    const isHuggingFace = isA('Object', config) && Object.hasOwn(config as object, 'feature_extractor_type');
    if (isHuggingFace) return presets.huggingFace(config as Parameters<typeof presets.huggingFace>[0]);
    checkConfig(config, 'config');
    return config as Config;
  } catch (error) {
    refuse(`${path}: ${explainError(error)}`);
  }
}

import { readFileSync } from 'node:fs';
import { legacyHookDecode } from '@exodus/bytes/encoding-browser.js';
import { loadConfig, parseConfigText } from '../../clip/load-config.js';
import { plainObject, refuse, suggest } from '../../config/check.js';
import type { Config } from '../../features/index.js';
import * as presets from '../../presets/index.js';
import { ArgumentPaths, systemPath } from '../file-names.js';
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

function readJson(path: string): unknown {
  const text = legacyHookDecode(readFileSync(systemPath(path)));
  // JSON has no zero bytes. Single ones are the upper halves of UTF-16 that came with no byte-order mark.
  if (text.includes('\0\0')) refuse('It is not UTF-8 or UTF-16 text. Save it as UTF-8.');
  return parseConfigText(text.replaceAll('\0', ''));
}

/** A file of transformers has at least one of these, and a config of melstream has none. */
const HUGGING_FACE_KEYS = ['feature_extractor_type', 'feature_extractor', 'audio_processor'];

/** `assignments` are the arguments of a Hugging Face extractor's call, each as NAME=VALUE. */
export function configFromFile(path: string, assignments: string[]): Config {
  const call = parseArguments(assignments);
  try {
    const json = readJson(new ArgumentPaths().restore(path)) as presets.HuggingFaceConfig;
    plainObject(json, 'config');
    if (HUGGING_FACE_KEYS.some((key) => key in json)) return presets.huggingFace(json, call);
    if ('processor_class' in json) refuse("It has no feature extractor. Give the model's preprocessor_config.json.");
    if (assignments.length > 0) refuse('It is a whole config, which takes no --arg. Change the file instead.');
    return loadConfig(json);
  } catch (error) {
    refuse(`${path}: ${explainError(error)}`);
  }
}

import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { type Check, integer, oneOf, refuse, suggest } from '../../config/check.js';
import { MAX_RATE, MIN_RATE } from '../../config/limits.js';
import { type ChannelChoice, checkChannelChoice } from '../../decode/speakers.js';
import { createPlan, scalarFeatures, vectorFeatures } from '../../features/all.js';
import { checkFeatures } from '../../features/check.js';
import { type Config, type Feature, isMeter } from '../../features/index.js';
import * as presets from '../../presets/index.js';
import { LOST_BYTE } from '../file-names.js';
import { configFromFile, configFromPreset } from './config-source.js';
import type { ExtractSettings } from './extract-file.js';
import { FORMATS, type Format } from './formats.js';

/** One of `count` shares of the recordings. `index` counts from 0. */
export interface Shard {
  index: number;
  count: number;
}

export interface ExtractCommand {
  inputs: string[];
  out: string;
  settings: ExtractSettings;
  jobs: number;
  shard: Shard | undefined;
  resume: boolean;
  overwrite: boolean;
  quiet: boolean;
}

// All take many values, so that an option given twice is seen and none is silently dropped.
const text = { type: 'string', multiple: true } as const;
const flag = { type: 'boolean' } as const;
const OPTIONS = {
  out: text,
  features: text,
  preset: text,
  arg: text,
  config: text,
  format: text,
  channel: text,
  jobs: text,
  shard: text,
  partial: flag,
  resume: flag,
  overwrite: flag,
  quiet: flag,
  help: { ...flag, short: 'h' },
  version: flag,
} as const;

const FEATURES = { ...vectorFeatures, ...scalarFeatures };

const listed = (names: object): string =>
  Object.keys(names)
    .join(', ')
    .replace(/(.{1,96})(?: |$)/g, '\n  $1');

export function usage(): string {
  return `Usage: melstream extract FILES… --out DIR [options]
       melstream loudness FILES…             (see melstream loudness --help)
       melstream match CLIP FEATURES.npy     (see melstream match --help)

Computes features of recordings, and writes DIR/NAME.FEATURE.npy with the shape (frames, width).
FILES are files, folders, quoted patterns, or - for standard input. WAV, FLAC, MP3, Ogg, WebM and
MP4 are built in. Other formats, and AAC, need ffmpeg on PATH.

  --out DIR          where to write
  --features A,B     default: logMel
  --preset NAME      the front end to match
  --arg NAME=VALUE   an argument of the preset, such as n_mels=40 or pcen.gain=0.8; repeatable
  --config FILE      a config saved as JSON, or a Hugging Face model's, in place of a preset
  --format FORMAT    npy (default), csv or json
  --channel N        one channel: a number from 0, or a name such as left or center; default: the mean
                     of all, or as the config's input.downmix
  --jobs N           files at a time; default: one for each core
  --shard I/N        take share I of N, counted from 0; shards may run at once into one DIR
  --partial          take what there is of a file that breaks off
  --resume           skip finished recordings, and keep a record of them in DIR
  --overwrite        replace output that exists
  --quiet            print only warnings and errors
  --help, --version

Presets:${listed(presets)}

Features:${listed(FEATURES)}`;
}

function refuseUnknownOptions(args: string[]): void {
  const known = Object.keys(OPTIONS).map((name) => `--${name}`);
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option' || Object.hasOwn(OPTIONS, token.name)) continue;
    refuse(`${token.rawName} is not an option. ${suggest(token.rawName, known)}`);
  }
}

/** A config with no rate of its own is refused here if it suits no rate, and otherwise file by file. */
function checkPlan(features: Feature[], config: Config): void {
  const errors = [];
  for (const inputRate of [48_000, 192_000, 8000, MAX_RATE, MIN_RATE]) {
    try {
      createPlan(features, config, inputRate);
      return;
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

function parseShard(given: string | undefined): Shard | undefined {
  if (given === undefined) return undefined;
  const [, index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(given) ?? []).map(Number);
  if (index === undefined || !count) refuse(`--shard is '${given}'. Write it as I/N, such as 0/4.`);
  if (index >= count) refuse(`--shard is ${given}, but shards count from 0. Use 0/${count} to ${count - 1}/${count}.`);
  return { index, count };
}

/** Checks all that can be checked before a file is opened. */
export function parseCommand(args: string[]): ExtractCommand | 'help' | 'version' {
  refuseUnknownOptions(args);
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.version) return 'version';
  if (values.help || args.length === 0) return 'help';

  const single = (name: 'out' | 'preset' | 'config' | 'format' | 'channel' | 'jobs' | 'shard'): string | undefined => {
    const given = values[name] ?? [];
    if (given.length > 1) refuse(`--${name} is given ${given.length} times. Give it once.`);
    if (given[0] === '') refuse(`--${name} is empty. Give it a value.`);
    return given[0];
  };
  const checked = <T>(name: 'channel' | 'jobs', check: Check): T | undefined => {
    const given = single(name);
    if (given === undefined) return undefined;
    const value = /^\d+$/.test(given) ? Number(given) : given;
    check(value, `--${name}`);
    return value as T;
  };

  const [verb, ...inputs] = positionals;
  if (verb !== 'extract') refuse('The command is "melstream extract FILES… --out DIR". See melstream --help.');
  if (inputs.length === 0) refuse('There is nothing to read. Name audio files or folders after "extract".');
  const out = single('out') ?? refuse('--out is missing. Name a folder to write to.');
  if (out.includes(LOST_BYTE) && !existsSync(out)) refuse('--out has a name that is not UTF-8. Choose another folder.');
  const format = single('format') ?? 'npy';
  oneOf(...Object.keys(FORMATS))(format, '--format');
  const features = [
    ...new Set((values.features ?? ['logMel']).flatMap((list) => list.trim().split(/[\s,]+/))),
  ] as Feature[];
  checkFeatures(features, '--features');
  const stray = inputs.find((input) => Object.hasOwn(FEATURES, input) && !existsSync(input));
  if (stray) refuse(`There is no file ${stray}. Join features with commas: --features ${features},${stray}`);

  const [preset, file] = [single('preset'), single('config')];
  if (preset && file) refuse('--preset and --config each give a whole config. Use one of them.');
  if (values.arg && !preset && !file) refuse('--arg is an argument of a preset. Add --preset, or remove it.');
  const { arg: assignments = [] } = values;
  const config = preset ? configFromPreset(preset, assignments) : file ? configFromFile(file, assignments) : {};
  checkPlan(features, config);
  // The meters read every channel, whichever the other features take.
  const takesFirstOnly = config.input?.downmix === 'first' && !features.some(isMeter);

  return {
    inputs,
    out,
    settings: {
      features,
      config,
      format: format as Format,
      channel: checked<ChannelChoice>('channel', checkChannelChoice) ?? (takesFirstOnly ? 0 : undefined),
      partial: values.partial ?? false,
    },
    jobs: checked<number>('jobs', integer(1, 1024)) ?? availableParallelism(),
    shard: parseShard(single('shard')),
    resume: values.resume ?? false,
    overwrite: values.overwrite ?? false,
    quiet: values.quiet ?? false,
  };
}

// Checks of what the user typed.
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The command prints its message and the script's usage, with no stack, and exits with 2. */
export class UsageError extends Error {}

/** npm runs a script from the project's root, but a path is meant from where it was typed. */
export function userPath(given: string): string {
  return resolve(process.env.INIT_CWD ?? '', given);
}

/** The full path of a folder that must exist. */
export function userFolder(given: string | undefined): string {
  if (!given) throw new UsageError('Name a folder.');
  const folder = userPath(given);
  const found = statSync(folder, { throwIfNoEntry: false });
  if (!found) throw new UsageError(`There is no folder ${folder}.`);
  if (!found.isDirectory()) throw new UsageError(`${folder} is a file, not a folder.`);
  return folder;
}

/** The full path of a file that must exist. */
export function userFile(given: string): string {
  const path = userPath(given);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${path}.`);
  return path;
}

/** The full path of another checkout of melstream, which must have been built. */
export function builtCheckout(given: string): string {
  const checkout = userFolder(given);
  userFile(join(checkout, 'dist/standalone/index.js'));
  return checkout;
}

/** For a script that takes one folder: by default, as its only argument. */
export function onlyFolder(positionals: string[] = process.argv.slice(2)): string {
  if (positionals.length > 1) throw new UsageError(`Expected one folder, but got: ${positionals.join(' ')}`);
  return userFolder(positionals[0]);
}

/** The sorted paths, within a folder, of the recordings in it and below it. There must be one. */
export function recordingNames(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const names = files.filter((name) => /\.(wav|flac|ogg|mp3)$/i.test(name)).sort();
  if (names.length === 0) throw new UsageError(`There is no WAV, FLAC, Ogg or MP3 file in ${folder}.`);
  return names;
}

export function wholeNumber(flag: string, text: string, least = 1): number {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new UsageError(`${flag} takes a whole number from ${least}, not '${text}'.`);
}

export function positiveNumber(flag: string, text: string): number {
  if (Number.isFinite(Number(text)) && Number(text) > 0) return Number(text);
  throw new UsageError(`${flag} takes a number above 0, not '${text}'.`);
}

/** Refuses a name that is not among the known ones. */
export function checkNames(kind: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`There is no ${kind} '${unknown}'. Choose from: ${known.join(', ')}.`);
}

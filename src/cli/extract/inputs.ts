// Finds the recordings that the command's arguments stand for.
import { type Dirent, existsSync, type Stats, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { AudioFile } from '../decode/audio-file.js';
import { ArgumentPaths, listFolder, realPath, systemPath } from '../file-names.js';
import { explainError } from '../messages.js';
import { isPattern, matchPattern } from './patterns.js';

export const STANDARD_INPUT = '-';

/** What a folder is searched for. Of two recordings with one name, that of the earlier group is read. */
const EXTENSION_GROUPS = [
  'wav wave rf64 flac ogg oga opus mp3',
  'webm weba mka bwf',
  'm4a m4b aac aif aiff aifc caf sph nist au snd w64 amr awb wma wv ape tta mp2 mpga ac3 spx 3ga',
  'mp4 m4v mov mkv avi 3gp 3g2 ogv flv wmv mpg mpeg m2ts',
].map((group) => group.split(' '));

const RANKS = new Map(EXTENSION_GROUPS.flatMap((group, rank) => group.map((extension) => [extension, rank])));

/** Audio with no header, whose rate and encoding nothing tells. */
const HEADERLESS = /^(raw|pcm|ulaw|alaw|gsm|vox)$/;
/** Data sets hold these by the million, so they are not opened. */
const NEVER_AUDIO = /^(txt|json|jsonl|csv|tsv|npy|npz|pt|lab|textgrid|phn|wrd|xml|jpg|png|md)$/;

export interface Recording {
  path: string;
  /** Where its output goes under the output folder, without an extension. */
  stem: string;
  /** The group of its extension, if a search found it. `undefined` if the user named it. */
  rank: number | undefined;
}

/** An input that is not read, and why. */
export interface Notice {
  path: string;
  reason: string;
}

export class Inputs {
  readonly recordings: Recording[] = [];
  /** These fail the run. */
  readonly unreadable: Notice[] = [];
  /** Audio that a search came across, and left. */
  readonly passedOver: Notice[] = [];
  readonly #paths = new ArgumentPaths();

  constructor(inputs: string[]) {
    for (const input of inputs) {
      if (input === STANDARD_INPUT) this.recordings.push({ path: input, stem: 'stdin', rank: undefined });
      else this.#attempt(input, () => this.#addArgument(input));
    }
  }

  get #count(): number {
    return this.recordings.length + this.unreadable.length;
  }

  #addArgument(input: string): void {
    const path = this.#paths.restore(input);
    if (isPattern(input) && !existsSync(systemPath(path))) this.#addPattern(input);
    else this.#addNamed(path);
  }

  #addPattern(pattern: string): void {
    const { folder, names, isDeep, failures } = matchPattern(pattern, this.#paths);
    const before = this.#count;
    for (const [path, error] of failures) this.unreadable.push({ path, reason: explainError(error) });
    const takesAnyFile = /\*\*([\\/]\*)?$/.test(pattern);
    for (const name of names) {
      const path = join(folder, name);
      if (takesAnyFile) this.#addFound(path, dirname(name));
      else this.#addNamed(path, isDeep ? dirname(name) : '');
    }
    if (this.#count === before) this.unreadable.push({ path: pattern, reason: 'There is no such file, and no match.' });
  }

  /** `place` is the subfolder of the output. */
  #addNamed(path: string, place = ''): void {
    const before = this.#count;
    this.#attempt(path, () => {
      const stats = statSync(systemPath(path));
      if (stats.isDirectory()) this.#search(path, place, []);
      else if (stats.isFile()) this.recordings.push({ path, stem: join(place, parse(path).name), rank: undefined });
      else throw new Error('This is a pipe or a device. Send it to standard input, and name "-".');
    });
    const foundNothing = this.#count === before;
    if (foundNothing) this.unreadable.push({ path, reason: 'The folder holds no file with an audio extension.' });
  }

  /** `above` holds the folders that led here, so that a link back to one is not followed. */
  #search(folder: string, place: string, above: string[]): void {
    const real = realPath(folder);
    if (above.includes(real)) return;
    const entries = listFolder(folder).sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith('.')) {
        this.#noteHidden(path, entry);
        continue;
      }
      this.#attempt(path, () => {
        const kind: Dirent | Stats = entry.isSymbolicLink() ? statSync(systemPath(path)) : entry;
        if (kind.isDirectory()) this.#search(path, join(place, entry.name), [...above, real]);
        else if (kind.isFile()) this.#addFound(path, place);
        else if (RANKS.has(extensionOf(path))) throw new Error('This is a pipe or a device. Save the audio to a file.');
      });
    }
  }

  #addFound(path: string, place: string): void {
    const extension = extensionOf(path);
    const rank = RANKS.get(extension);
    if (rank !== undefined) {
      this.recordings.push({ path, stem: join(place, parse(path).name), rank });
    } else if (HEADERLESS.test(extension)) {
      this.passedOver.push({ path, reason: 'Audio with no header does not state its rate. Convert it to WAV.' });
    } else if (!NEVER_AUDIO.test(extension) && startsLikeAudio(path)) {
      this.passedOver.push({ path, reason: 'It starts like audio, but has no audio extension. Name it, to read it.' });
    }
  }

  #noteHidden(path: string, entry: Dirent): void {
    // macOS leaves a "._name.wav" companion beside each file, which is not audio.
    if (entry.name.startsWith('._') || entry.isDirectory() || !RANKS.has(extensionOf(path))) return;
    this.passedOver.push({ path, reason: 'It is hidden. Name it, to read it.' });
  }

  #attempt(path: string, step: () => void): void {
    try {
      step();
    } catch (error) {
      this.unreadable.push({ path, reason: explainError(error) });
    }
  }
}

const extensionOf = (path: string): string => parse(path).ext.slice(1).toLowerCase();

function startsLikeAudio(path: string): boolean {
  let file: AudioFile | undefined;
  try {
    file = new AudioFile(path);
    return file.startsLikeAudio();
  } catch {
    // Nothing suggests that a file which cannot be opened, and has no audio extension, is a recording.
    return false;
  } finally {
    file?.close();
  }
}

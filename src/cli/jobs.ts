import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { refuse, refuseInput } from '../config/check.js';
import type { ExtractCommand } from './arguments.js';
import { explain } from './messages.js';

const AUDIO_EXTENSION = /\.(wave?|rf64|flac|ogg|oga|opus|mp3)$/i;

export interface Job {
  path: string;
  bytes: number;
  outputs: { feature: string; path: string }[];
}

/** An input that cannot be read at all. */
export interface Unreadable {
  path: string;
  error: string;
}

interface Recording {
  path: string;
  bytes: number;
  /** Where its output goes under the output folder, without an extension. */
  stem: string;
}

/** The recordings at `path`, which goes to the subfolder `place`. `above` holds the folders that led here. */
function* findRecordings(path: string, place: string, above: string[]): Generator<Recording | Unreadable> {
  const named = above.length === 0;
  const { name, base } = parse(path);
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) {
      const real = realpathSync(path);
      if (above.includes(real)) return;
      // Hidden entries include the "._name.wav" companions that macOS leaves, which are not audio.
      for (const entry of readdirSync(path).sort()) {
        if (entry.startsWith('.')) continue;
        yield* findRecordings(join(path, entry), named ? '' : join(place, base), [...above, real]);
      }
    } else if (named || AUDIO_EXTENSION.test(base)) {
      if (!stats.isFile()) refuseInput('This is a pipe or a device. Save the audio to a file first.');
      yield { path, bytes: stats.size, stem: join(place, name) };
    }
  } catch (error) {
    yield { path, error: explain(error) };
  }
}

/** What to read and where to write. Refuses the whole run if an output would take the place of another file. */
export function planJobs({ inputs, out, settings, overwrite }: ExtractCommand): {
  jobs: Job[];
  unreadable: Unreadable[];
} {
  const found = inputs.flatMap((path): (Recording | Unreadable)[] => {
    const inside = [...findRecordings(path, '', [])];
    return inside.length > 0 ? inside : [{ path, error: 'The folder holds no WAV, FLAC, Ogg or MP3 file.' }];
  });

  const jobs = new Map<string, Job>();
  for (const { path, bytes, stem } of found.filter((entry) => 'stem' in entry)) {
    const outputs = settings.features.map((feature) => ({
      feature,
      path: join(out, `${stem}.${feature}.${settings.format}`),
    }));
    // Many file systems tell neither case nor Unicode forms apart.
    const key = stem.normalize().toLowerCase();
    const rival = jobs.get(key);
    if (rival && realpathSync(rival.path) === realpathSync(path)) continue;
    if (rival) {
      refuse(
        `${rival.path} and ${path} would both be written to ${outputs[0]!.path}. ` +
          'Name a folder above them, whose subfolders are then kept, or rename one.',
      );
    }
    const taken = overwrite ? undefined : outputs.find((output) => existsSync(output.path));
    if (taken) refuse(`${taken.path} exists. Add --overwrite, or choose another --out.`);
    jobs.set(key, { path, bytes, outputs });
  }
  return { jobs: [...jobs.values()], unreadable: found.filter((entry) => 'error' in entry) };
}

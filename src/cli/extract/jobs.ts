import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { isatty } from 'node:tty';
import { refuse } from '../../config/check.js';
import { realPath, systemPath } from '../file-names.js';
import { explainError } from '../messages.js';
import type { ExtractCommand, Shard } from './arguments.js';
import { Inputs, type Notice, type Recording, STANDARD_INPUT } from './inputs.js';
import { Ledger, type RecordingStamp } from './ledger.js';

export interface Output {
  feature: string;
  /** Under the output folder. */
  name: string;
  path: string;
  /** A file of unknown origin is there. It is kept if the new one turns out the same, and never replaced. */
  mustMatch?: boolean;
}

export interface Job {
  path: string;
  source: RecordingStamp;
  outputs: Output[];
  /** Whether it is a find in a folder that may need ffmpeg, or be a film with no sound. */
  isOptional: boolean;
}

export interface JobPlan {
  jobs: Job[];
  /** How many recordings an earlier run has finished. */
  finished: number;
  unreadable: Notice[];
  passedOver: Notice[];
}

/** The same on every system: many file systems tell neither case nor Unicode forms apart. */
const keyOf = (stem: string): string => stem.replaceAll(sep, '/').normalize().toLowerCase();

/** By the name alone, so that a recording stays in its shard when others come or go. */
function isInShard(key: string, shard: Shard | undefined): boolean {
  return !shard || createHash('sha256').update(key).digest().readUIntBE(0, 6) % shard.count === shard.index;
}

function isSameFile(first: string, second: string): boolean {
  if (first === STANDARD_INPUT || second === STANDARD_INPUT) return first === second;
  return realPath(first) === realPath(second);
}

/** One recording for each output name. */
function settleNames(recordings: Recording[], out: string, passedOver: Notice[]): Map<string, Recording> {
  const chosen = new Map<string, Recording>();
  const byRank = recordings.toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  for (const recording of byRank) {
    const { path, stem, rank } = recording;
    const key = keyOf(stem);
    const rival = chosen.get(key);
    if (!rival) {
      chosen.set(key, recording);
    } else if (!isSameFile(rival.path, path)) {
      // A folder often holds what was recorded beside what it was converted to.
      const mayYield = rank !== undefined && rank > 0;
      if (!mayYield) {
        refuse(
          `${rival.path} and ${path} would both be written to ${join(out, stem)}.*. ` +
            'Name a folder above them, whose subfolders are then kept, or rename one.',
        );
      }
      passedOver.push({ path, reason: `${rival.path} has the same output name. Rename it, to read both.` });
    }
  }
  return chosen;
}

function stampRecording(path: string): RecordingStamp {
  if (path === STANDARD_INPUT) return { path, bytes: 0, modified: undefined };
  const { size, mtimeMs } = statSync(systemPath(path));
  return { path: resolve(path), bytes: size, modified: mtimeMs };
}

/** Whether the job has anything left to do. Refuses the run if it would take the place of other work. */
function checkOutputs({ source, outputs }: Job, { overwrite }: ExtractCommand, ledger: Ledger | undefined): boolean {
  if (!ledger) {
    const taken = overwrite ? undefined : outputs.find(({ path }) => existsSync(systemPath(path)));
    if (taken) refuse(`${taken.path} exists. Add --resume or --overwrite, or choose another --out.`);
    return true;
  }
  let isFinished = true;
  for (const output of outputs) {
    const state = ledger.stateOf(output.name, source);
    if (state === 'other-settings' && !overwrite) {
      refuse(`${output.path} was made with another config or channel. Add --overwrite, or choose another --out.`);
    }
    output.mustMatch = state === 'unknown' && !overwrite;
    isFinished &&= state === 'finished';
  }
  return !isFinished;
}

/** What to read and where to write. Refuses the whole run if an output would take the place of another file. */
export function planJobs(command: ExtractCommand): JobPlan {
  const { out, settings, shard } = command;
  const { recordings, unreadable, passedOver } = new Inputs(command.inputs);
  if (command.inputs.includes(STANDARD_INPUT)) {
    if (shard) refuse('Standard input cannot be shared out. Remove --shard.');
    if (isatty(0)) refuse('"-" reads standard input, which is the terminal. Pipe a recording into the command.');
  }
  const ledger = command.resume ? new Ledger(out, settings) : undefined;
  const mayHoldOutput = existsSync(out);

  const jobs: Job[] = [];
  let finished = 0;
  for (const [key, { path, stem, rank }] of settleNames(recordings, out, passedOver)) {
    if (!isInShard(key, shard)) continue;
    let source: RecordingStamp;
    try {
      source = stampRecording(path);
    } catch (error) {
      unreadable.push({ path, reason: explainError(error) });
      continue;
    }
    const outputs = settings.features.map((feature) => {
      const name = `${stem}.${feature}.${settings.format}`;
      return { feature, name, path: join(out, name) };
    });
    const job = { path, source, outputs, isOptional: rank !== undefined && rank > 0 };
    if (!mayHoldOutput || checkOutputs(job, command, ledger)) jobs.push(job);
    else finished++;
  }
  return { jobs, finished, unreadable, passedOver };
}

import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { refuse } from '../config/check.js';
import type { ExtractCommand } from './arguments.js';
import type { FileSummary } from './extract-file.js';
import { planJobs } from './jobs.js';
import { Lane } from './lane.js';
import { explain } from './messages.js';
import { Progress } from './progress.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Unfinished files stay here. It is inside `out`, because only a move within one file system is atomic. */
function makeStagingFolder(out: string): string {
  try {
    mkdirSync(out, { recursive: true });
    return mkdtempSync(join(out, '.melstream-'));
  } catch (error) {
    refuse(`--out must be a folder that you can write to. ${explain(error)}`);
  }
}

function warningFor({ frames, badSamples }: FileSummary): string | undefined {
  if (frames === 0) return 'It is too short for one frame, so its output has no rows.';
  if (badSamples > 0) return `${badSamples} samples were NaN, infinite or absurdly large, and were taken as silence.`;
  return undefined;
}

/** Works through the command's files on several threads. One that fails is named, and the rest go on. */
export async function runBatch(command: ExtractCommand): Promise<{ failed: number }> {
  const { jobs, unreadable } = planJobs(command);
  const staging = makeStagingFolder(command.out);
  const lanes = jobs.slice(0, command.jobs).map((_, at) => new Lane(command.settings, join(staging, `${at}`)));

  const total = { files: jobs.length + unreadable.length, bytes: jobs.reduce((sum, { bytes }) => sum + bytes, 0) };
  const done = { written: 0, failed: 0, bytes: 0, seconds: 0 };
  const status = (): string => {
    const bytes = lanes.reduce((sum, lane) => sum + lane.bytesRead, done.bytes);
    return `${Math.floor((100 * bytes) / (total.bytes || 1))}%, ${done.written + done.failed} of ${total.files} files`;
  };
  const progress = new Progress(command.quiet ? undefined : status);
  const fail = (path: string, reason: string): void => {
    done.failed++;
    progress.print(`error: ${path}: ${reason}`);
  };

  const cleanUp = async (): Promise<void> => {
    progress.stop();
    await Promise.all(lanes.map((lane) => lane.close()));
    rmSync(staging, { recursive: true, force: true });
  };
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => cleanUp().then(() => process.exit(128 + constants.signals[signal])));
  }

  for (const { path, error } of unreadable) fail(path, error);
  // Largest first, so that no core is left alone with a long file at the end. The lanes share one iterator.
  const queue = jobs.sort((a, b) => b.bytes - a.bytes).values();
  const work = async (lane: Lane): Promise<void> => {
    for (const job of queue) {
      try {
        const summary = await lane.run(job);
        const warning = warningFor(summary);
        if (warning) progress.print(`warning: ${job.path}: ${warning}`);
        done.written++;
        done.seconds += summary.seconds;
      } catch (error) {
        fail(job.path, explain(error));
      }
      done.bytes += job.bytes;
    }
  };
  await Promise.all(lanes.map(work));
  await cleanUp();

  if (!command.quiet) {
    const audio = `${done.written} of ${total.files} files, ${done.seconds.toFixed(1)} s of audio`;
    progress.print(`Extracted ${audio}, to ${command.out} in ${process.uptime().toFixed(1)} s.`);
  }
  return done;
}

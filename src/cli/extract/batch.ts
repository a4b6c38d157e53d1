import { mkdirSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { explainError } from '../messages.js';
import type { ExtractCommand } from './arguments.js';
import { STANDARD_INPUT } from './inputs.js';
import { type Job, planJobs } from './jobs.js';
import { Lane } from './lane.js';
import { LedgerWriter } from './ledger.js';
import { FilePublisher } from './publisher.js';
import { ScratchFolder } from './scratch.js';
import { stageRecording } from './staging.js';
import { Tally } from './tally.js';
import type { Task, TaskOutcome } from './worker.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Waking a thread costs as much as a short clip does, so clips are handed over several at a time. */
const HANDFUL = { files: 64, bytes: 2 ** 20 };
/** Handfuls shrink towards the end of a run, so that each lane gets at least this many of what is left. */
const MIN_HANDFULS_PER_LANE = 8;

/** Works through the command's files on several threads. One that fails is named, and the rest go on. */
export class Batch {
  readonly #command: ExtractCommand;
  /** The largest is last and is taken first, so that no core is left alone with a long file at the end. */
  readonly #waiting: Job[];
  readonly #scratch: ScratchFolder;
  readonly #lanes: Lane[];
  readonly #publisher = new FilePublisher();
  readonly #ledger: LedgerWriter;
  readonly #tally: Tally;
  readonly #totalBytes: number;
  #finishedBytes = 0;
  #isStopping = false;

  constructor(command: ExtractCommand) {
    const plan = planJobs(command);
    this.#command = command;
    this.#waiting = plan.jobs.toReversed().sort((a, b) => a.source.bytes - b.source.bytes);
    this.#totalBytes = plan.jobs.reduce((sum, { source }) => sum + source.bytes, 0);
    this.#scratch = new ScratchFolder(command.out);
    this.#lanes = plan.jobs.slice(0, command.jobs).map(() => new Lane(command.settings));
    this.#ledger = new LedgerWriter(command.out, command.settings);
    this.#tally = new Tally(command, plan, () => this.#fractionDone());
  }

  /** Returns whether every file was done. */
  async run(): Promise<boolean> {
    for (const signal of STOP_SIGNALS) {
      process.on(signal, () => this.#cleanUp().then(() => process.exit(128 + constants.signals[signal])));
    }
    // From here on, a failure is one of this run's, and must not pass for a run that never started.
    const report = (error: unknown): void => this.#tally.fail(this.#command.out, explainError(error));
    const work = this.#lanes.map((lane, index) => this.#work(lane, join(this.#scratch.path, `${index}`)));
    await Promise.all(work.map((done) => done.catch(report)));
    try {
      await this.#cleanUp();
      // Programs list the output folder and load all that is in it. So only --resume, or a stop, leaves the record.
      if (!this.#command.resume) this.#ledger.remove();
    } catch (error) {
      report(error);
    }
    this.#tally.printSummary();
    return this.#tally.succeeded;
  }

  async #work(lane: Lane, folder: string): Promise<void> {
    mkdirSync(folder);
    while (this.#waiting.length > 0) {
      const { jobs, tasks } = await this.#stage(this.#takeHandful(), folder);
      const outcomes = this.#isStopping ? [] : await lane.run(tasks);
      // After a signal, the caller's promise must stay open: the handler ends the process.
      if (this.#isStopping) return new Promise(() => {});
      for (const [index, job] of jobs.entries()) this.#settle(job, tasks[index]!.prefix, outcomes[index]!);
      this.#saveLedger();
    }
  }

  /** A task for each job whose recording can be put where a thread can open it. The others fail. */
  async #stage(handful: Job[], folder: string): Promise<{ jobs: Job[]; tasks: Task[] }> {
    const jobs: Job[] = [];
    const tasks: Task[] = [];
    for (const job of handful) {
      const prefix = join(folder, `${jobs.length}.`);
      try {
        tasks.push({ path: await stageRecording(job.path, job.source.path, folder), prefix });
        jobs.push(job);
      } catch (error) {
        this.#tally.fail(job.path, `It could not be put in ${this.#command.out} to be read. ${explainError(error)}`);
      }
    }
    return { jobs, tasks };
  }

  #saveLedger(): void {
    try {
      this.#ledger.flush();
    } catch (error) {
      // The output itself is in place, and --resume would only make it again.
      if (this.#command.resume)
        this.#tally.fail(this.#command.out, `The record for --resume is incomplete. ${explainError(error)}`);
    }
  }

  #takeHandful(): Job[] {
    const fairShare = this.#waiting.length / (this.#lanes.length * MIN_HANDFULS_PER_LANE);
    const jobs: Job[] = [];
    for (let bytes = 0; bytes < HANDFUL.bytes && jobs.length < Math.min(HANDFUL.files, fairShare); ) {
      const job = this.#waiting.pop()!;
      jobs.push(job);
      bytes += job.source.bytes;
    }
    return jobs;
  }

  #settle({ path, source, outputs, isOptional }: Job, prefix: string, outcome: TaskOutcome): void {
    this.#finishedBytes += source.bytes;
    if ('error' in outcome) {
      if (outcome.isOutOfReach && isOptional) this.#tally.passOver(path, outcome.error);
      else this.#tally.fail(path, outcome.error);
      return;
    }
    try {
      this.#publisher.publish(prefix, outputs);
      const recorded = outcome.isPartial ? { ...source, modified: undefined } : source;
      // Nothing would tell the next standard input from this one.
      if (path !== STANDARD_INPUT) for (const output of outputs) this.#ledger.add(output, recorded);
      this.#tally.addWritten(path, outcome);
    } catch (error) {
      this.#tally.fail(path, explainError(error));
    }
  }

  #fractionDone(): number {
    const bytes = this.#lanes.reduce((sum, lane) => sum + lane.bytesRead, this.#finishedBytes);
    return Math.min(1, bytes / (this.#totalBytes || Number.POSITIVE_INFINITY));
  }

  async #cleanUp(): Promise<void> {
    this.#isStopping = true;
    this.#tally.stop();
    await Promise.all(this.#lanes.map((lane) => lane.close()));
    this.#scratch.remove();
  }
}

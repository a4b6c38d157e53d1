import type { ExtractCommand } from './arguments.js';
import type { FileSummary } from './extract-file.js';
import { STANDARD_INPUT } from './inputs.js';
import type { JobPlan } from './jobs.js';
import { Progress } from './progress.js';

const nameOf = (path: string): string => (path === STANDARD_INPUT ? 'standard input' : path);

/** Counts what becomes of each recording, and tells the user. */
export class Tally {
  readonly #command: ExtractCommand;
  readonly #plan: JobPlan;
  readonly #progress: Progress;
  readonly #count = { written: 0, failed: 0, passedOver: 0 };
  readonly #files: number;
  #seconds = 0;

  /** `fractionDone` is asked now and then, for the status line. */
  constructor(command: ExtractCommand, plan: JobPlan, fractionDone: () => number) {
    this.#command = command;
    this.#plan = plan;
    this.#files = plan.jobs.length + plan.unreadable.length + plan.passedOver.length;
    const status = (): string => {
      const { written, failed, passedOver } = this.#count;
      return `${Math.floor(100 * fractionDone())}%, ${written + failed + passedOver} of ${this.#files} files`;
    };
    this.#progress = new Progress(command.quiet ? undefined : status);
    for (const { path, reason } of plan.unreadable) this.fail(path, reason);
    for (const { path, reason } of plan.passedOver) this.passOver(path, reason);
  }

  /** Audio that was passed over fails the run only if there was nothing else. */
  get succeeded(): boolean {
    const { written, failed, passedOver } = this.#count;
    const gotNothing = written + this.#plan.finished === 0 && passedOver > 0 && !this.#command.shard;
    return failed === 0 && !gotNothing;
  }

  addWritten(path: string, { seconds, warnings }: FileSummary): void {
    this.#count.written++;
    this.#seconds += seconds;
    for (const warning of warnings) this.#progress.print(`warning: ${nameOf(path)}: ${warning}`);
  }

  fail(path: string, reason: string): void {
    this.#count.failed++;
    this.#progress.print(`error: ${nameOf(path)}: ${reason}`);
  }

  passOver(path: string, reason: string): void {
    this.#count.passedOver++;
    this.#progress.print(`warning: ${nameOf(path)}: Not read. ${reason}`);
  }

  stop(): void {
    this.#progress.stop();
  }

  printSummary(): void {
    if (this.#command.quiet) return;
    const { written, passedOver } = this.#count;
    const audio = `${written} of ${this.#files} files, ${this.#seconds.toFixed(1)} s of audio`;
    const sentences = [`Extracted ${audio}, to ${this.#command.out} in ${process.uptime().toFixed(1)} s.`];
    if (this.#plan.finished > 0) sentences.push(`Skipped ${this.#plan.finished} that were finished.`);
    if (passedOver > 0) sentences.push(`Did not read ${passedOver}, named above.`);
    this.#progress.print(sentences.join(' '));
  }
}

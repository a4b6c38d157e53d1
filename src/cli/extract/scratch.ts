import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { refuse } from '../../config/check.js';
import { explainError } from '../messages.js';

/** The machine and the process that own the folder, then a random part. Version 0.1.0 wrote only the last. */
const FOLDER_NAME = /^\.melstream-(?:([0-9a-f]{12})-(\d+)-)?[A-Za-z0-9]{6}$/;

/** A process on another machine cannot be asked whether it lives, so each touches its folder this often. */
const HEARTBEAT_MS = 20_000;
const PRESUMED_DEAD_MS = 10 * 60_000;

/** The result of `step`, or `undefined` where the system does not have or allow it. */
function optional<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Tells apart the places in which a process number means one thing. Containers may share a host name. */
function machineId(): string {
  const namespace = optional(() => readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 12);
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  // In a container, a killed process may stay listed for ever as a zombie.
  return !optional(() => readFileSync(`/proc/${pid}/stat`, 'latin1'))?.includes(') Z ');
}

/**
 * Where a run keeps its unfinished files. It is inside the output folder, because only a move within one file system
 * is atomic. Other runs may be at work there too.
 */
export class ScratchFolder {
  readonly path: string;
  readonly #out: string;
  readonly #machine = machineId();
  readonly #heartbeat: NodeJS.Timeout;

  constructor(out: string) {
    this.#out = out;
    try {
      mkdirSync(out, { recursive: true });
      this.path = mkdtempSync(join(out, `.melstream-${this.#machine}-${process.pid}-`));
    } catch (error) {
      refuse(`--out must be a folder that you can write to. ${explainError(error)}`);
    }
    const touch = (): void => optional(() => utimesSync(this.path, new Date(), new Date()));
    this.#heartbeat = setInterval(touch, HEARTBEAT_MS).unref();
    this.#clearAbandoned();
  }

  remove(): void {
    clearInterval(this.#heartbeat);
    rmSync(this.path, { recursive: true, force: true, maxRetries: 3 });
    // That of a run which was killed on another machine just before this one started may be old enough by now.
    this.#clearAbandoned();
  }

  /** Removes the folders of runs that were killed. Two runs may try at once, and another user's may not be ours to. */
  #clearAbandoned(): void {
    for (const name of optional(() => readdirSync(this.#out)) ?? []) {
      if (!FOLDER_NAME.test(name)) continue;
      optional(() => this.#isAbandoned(name) && rmSync(join(this.#out, name), { recursive: true, force: true }));
    }
  }

  #isAbandoned(name: string): boolean {
    const path = join(this.#out, name);
    if (path === this.path) return false;
    const [, machine, pid] = FOLDER_NAME.exec(name)!;
    if (machine === this.#machine) return Number(pid) === process.pid || !isRunning(Number(pid));
    // A user's own folder may have such a name by chance, but not a numbered subfolder for each thread and nothing else.
    if (!machine && !readdirSync(path).every((entry) => /^\d+$/.test(entry))) return false;
    return Date.now() - statSync(path).mtimeMs > PRESUMED_DEAD_MS;
  }
}

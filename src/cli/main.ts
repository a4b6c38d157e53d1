#!/usr/bin/env node
import { explainError, printable } from './messages.js';

/** Takes the whole command line, its own name included, and returns the exit code. */
type Subcommand = { run(args: string[]): Promise<number> };

/** Each is loaded only when it is named. */
const SUBCOMMANDS: Record<string, () => Promise<Subcommand>> = {
  extract: () => import('./extract/index.js'),
  loudness: () => import('./loudness/index.js'),
  match: () => import('./match/index.js'),
};

const NOTHING_STARTED = 2;

// The work goes on when no one reads the messages, as after `2>&1 | head`. The exit code still tells how it went.
process.stderr.on('error', () => {});
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`melstream: The result could not be written. ${explainError(error)}`);
  process.exit(NOTHING_STARTED);
});

try {
  const args = process.argv.slice(2);
  // `extract` also answers --help and --version, and takes options before its name.
  const name = Object.keys(SUBCOMMANDS).find((known) => known === args[0]) ?? 'extract';
  const subcommand = await SUBCOMMANDS[name]!();
  process.exitCode = await subcommand.run(args);
} catch (error) {
  console.error(`melstream: ${printable(explainError(error))}`);
  process.exitCode = NOTHING_STARTED;
}

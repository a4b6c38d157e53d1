#!/usr/bin/env node
import { createRequire } from 'node:module';
import { parseCommand, usage } from './arguments.js';
import { runBatch } from './batch.js';
import { explain, printable } from './messages.js';

const EXIT = { done: 0, someFilesFailed: 1, nothingStarted: 2 };

async function main(args: string[]): Promise<number> {
  const command = parseCommand(args);
  if (command === 'help') console.log(usage());
  else if (command === 'version') console.log(createRequire(import.meta.url)('../../package.json').version);
  else if ((await runBatch(command)).failed > 0) return EXIT.someFilesFailed;
  return EXIT.done;
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(`melstream: ${printable(explain(error))}`);
  process.exitCode = EXIT.nothingStarted;
}

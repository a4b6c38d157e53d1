import { parseCommand, usage } from './arguments.js';
import { Batch } from './batch.js';
import { VERSION } from './version.js';

const EXIT = { done: 0, someFilesFailed: 1 };

/** `melstream extract`. */
export async function run(args: string[]): Promise<number> {
  const command = parseCommand(args);
  if (command === 'help' || command === 'version') {
    console.log(command === 'help' ? usage() : VERSION);
    return EXIT.done;
  }
  const succeeded = await new Batch(command).run();
  return succeeded ? EXIT.done : EXIT.someFilesFailed;
}

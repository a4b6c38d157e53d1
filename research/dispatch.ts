// What `npm run parity`, `bench` and `research` share: each runs one script from a list of names.
import { UsageError } from './arguments.js';
import { warnOfStaleBuild } from './stale-build.js';

export interface Script {
  /** One line on what it does. */
  about: string;
  /** Its arguments, as the list shows them. */
  takes: string;
  /** Imports the script, which runs as it loads and finds its own arguments in `process.argv`. */
  run(): Promise<unknown>;
}

const WRONG_USAGE = 2;

/** Runs the script that the first argument names, or lists the names. */
export async function dispatch(command: string, scripts: Record<string, Script>): Promise<void> {
  const [name] = process.argv.splice(2, 1);
  if (name === undefined || name === '--help') {
    console.log(listOf(command, scripts));
    return;
  }
  const script = Object.hasOwn(scripts, name) ? scripts[name] : undefined;
  if (!script) refuse(`There is no '${name}' in npm run ${command}.`, listOf(command, scripts));

  const usage = `Usage: npm run ${command} -- ${name} ${script.takes}`.trimEnd();
  if (process.argv.includes('--help')) {
    console.log(`${script.about}\n\n${usage}`);
    return;
  }
  try {
    if (script.takes === '' && process.argv.length > 2) throw new UsageError(`${name} takes no arguments.`);
    warnOfStaleBuild();
    await script.run();
  } catch (error) {
    if (isAboutUsage(error)) refuse(error.message, usage);
    throw error;
  }
}

function listOf(command: string, scripts: Record<string, Script>): string {
  const entries = Object.entries(scripts).map(([name, { about, takes }]) => {
    const call = `${name} ${takes}`.trimEnd();
    return `  ${call}\n      ${about}`;
  });
  return `Usage: npm run ${command} -- NAME [ARGUMENTS]\n\n${entries.join('\n')}`;
}

function isAboutUsage(error: unknown): error is Error {
  const isFromParseArgs = (error as NodeJS.ErrnoException | undefined)?.code?.startsWith?.('ERR_PARSE_ARGS');
  return error instanceof UsageError || isFromParseArgs === true;
}

function refuse(cause: string, usage: string): never {
  console.error(`${cause}\n\n${usage}`);
  process.exit(WRONG_USAGE);
}

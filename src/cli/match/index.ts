import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { assertValid, refuse, refuseInput } from '../../config/check.js';
import { checkRate } from '../../config/limits.js';
import { type ChannelChoice, checkChannelChoice } from '../../decode/speakers.js';
import { decodeFile } from '../decode/index.js';
import { explainError, printable } from '../messages.js';
import { readNpy } from './npy.js';
import { toCode, toJson } from './print.js';
import { probeSamples, toWav } from './probe.js';
import { search } from './search.js';

const USAGE = `Usage: melstream match CLIP FEATURES.npy [--json] [--channel N] [--quiet]
       melstream match --probe PROBE.wav [--rate HZ]

Finds the config that gives the log-mel, mel or MFCC matrix which a script made of CLIP, and prints it
as code. It exits with 0 for a match, and with 1 and the nearest config if there is none.

  --json         print { match, config, error, … } as JSON
  --channel N    the channel that the script took, from 0 or by name; default: the mean of all
  --quiet        show no progress
  --probe FILE   write a clip that makes the search easy; run the script on it, then match the two
  --rate HZ      the probe's sample rate; default: 48000`;

const OPTIONS = {
  json: { type: 'boolean' },
  channel: { type: 'string' },
  quiet: { type: 'boolean' },
  probe: { type: 'string' },
  rate: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const NO_MATCH = 1;
const UNRELATED =
  "The features do not rise and fall with the clip's level. Check that they are of this whole clip, " +
  'with no silence trimmed or added, and that they are log-mel, mel or MFCC.';

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args: args.slice(1), options: OPTIONS, allowPositionals: true });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  if (values.probe !== undefined) {
    const { probe, rate = '48000', ...others } = values;
    if (positionals.length + Object.keys(others).length > 0)
      refuse('--probe only writes a clip. Give it nothing but --rate.');
    writeProbe(probe, toNumber(rate));
    return 0;
  }
  if (values.rate !== undefined) refuse('--rate is for --probe. The search tries the usual rates itself.');
  const [clipPath, featuresPath] = positionals;
  if (!clipPath || !featuresPath || positionals.length > 2)
    refuse('Name a clip and a .npy file. See melstream match --help.');
  const channel = values.channel === undefined ? undefined : toNumber(values.channel);
  if (channel !== undefined) assertValid(channel, '--channel', checkChannelChoice);

  const matrix = await naming(featuresPath, async () => readNpy(readFileSync(featuresPath)));
  const { samples, rate, warnings } = await naming(clipPath, () =>
    decodeFile(clipPath, { channel: channel as ChannelChoice }),
  );
  for (const warning of warnings) console.error(printable(`${clipPath}: ${warning}`));

  const outcome = search(samples, rate, matrix, (status) => {
    if (!values.quiet) console.error(`${status}…`);
  });
  if (values.json)
    console.log(
      JSON.stringify(
        outcome ? toJson(outcome) : { match: false, config: null, error: null, where: UNRELATED },
        null,
        2,
      ),
    );
  else console.log(outcome ? toCode(outcome) : `// NO MATCH. ${UNRELATED}`);
  return outcome?.isMatch ? 0 : NO_MATCH;
}

/** Text that is no plain whole number stays text, for the check to name. */
function toNumber(text: string): number | string {
  return /^\d+$/.test(text) ? Number(text) : text;
}

function writeProbe(path: string, rate: number | string): void {
  assertValid(rate, '--rate', checkRate);
  writeFileSync(path, toWav(probeSamples(rate as number), rate as number), { flag: 'wx' });
}

/** Puts the file's name before whatever goes wrong in reading it. */
async function naming<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    return refuseInput(`${path}: ${explainError(error)}`);
  }
}

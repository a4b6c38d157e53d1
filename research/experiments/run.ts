import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { checkNames, UsageError, userFolder, userPath, wholeNumber } from '../arguments.js';
import { runConvergence } from './convergence.js';
import { runCost } from './cost.js';
import { runDigits } from './digits.js';
import { runEnvironment } from './environment.js';
import { runInversion } from './inversion.js';
import { runKlBasis } from './kl-basis.js';
import { runPulses } from './pulses.js';
import { runSpeechMusic } from './speech-music.js';
import { runTimbreConversion } from './timbre/conversion.js';
import { runTimbreDecoders } from './timbre/decoders.js';
import { runUnknown } from './unknown.js';
import { runWords } from './words.js';

/** `needs` is what an experiment reads from the data folder, and `takes` the flags that it heeds. */
const EXPERIMENTS = {
  words: { run: runWords, needs: ['digits.tar.gz', 'speech', 'speech-music'], takes: [] },
  unknown: { run: runUnknown, needs: ['esc-10', 'digits.tar.gz', 'clips', 'music'], takes: [] },
  cost: { run: runCost, needs: [], takes: [] },
  convergence: { run: runConvergence, needs: [], takes: ['seeds'] },
  'kl-basis': { run: runKlBasis, needs: ['speech-music'], takes: ['plot'] },
  'speech-music': { run: runSpeechMusic, needs: ['speech-music'], takes: ['seeds'] },
  inversion: { run: ({ folder }) => runInversion(folder), needs: ['clips'], takes: [] },
  'timbre-decoders': { run: runTimbreDecoders, needs: ['nsynth', 'instruments/node_modules'], takes: [] },
  'timbre-conversion': { run: runTimbreConversion, needs: ['instruments/node_modules'], takes: [] },
  pulses: { run: runPulses, needs: [], takes: ['seeds', 'epochs'] },
  digits: { run: runDigits, needs: ['digits.tar.gz'], takes: ['seeds', 'epochs'] },
  environment: { run: runEnvironment, needs: ['esc-10'], takes: ['epochs'] },
};

/** Checks everything first, so that no run fails half an hour in for want of a file. */
function readArguments() {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: { ...text, multiple: true }, seeds: text, epochs: text, plot: text },
  });
  if (positionals.length > 1) throw new UsageError('Give one data folder, and name experiments with --only.');
  const { only: names = Object.keys(EXPERIMENTS), ...flags } = values;
  const folder = positionals[0] && userFolder(positionals[0]);
  checkNames('experiment', names, Object.keys(EXPERIMENTS));
  for (const name of names) {
    const missing = EXPERIMENTS[name].needs.find((path) => !folder || !existsSync(join(folder, path)));
    if (missing) throw new UsageError(`${name} needs ${join(folder ?? 'FOLDER', missing)}.`);
  }
  const idle = Object.keys(flags).find((flag) => !names.some((name) => EXPERIMENTS[name].takes.includes(flag)));
  if (idle) throw new UsageError(`--${idle} has no effect on ${names.join(', ')}.`);
  const [seeds, epochs] = ['seeds', 'epochs'].map((flag) =>
    flag in flags ? wholeNumber(`--${flag}`, flags[flag]) : undefined,
  );
  return { names, options: { folder, seeds, epochs, plot: flags.plot && userPath(flags.plot) } };
}

const request = readArguments();
for (const name of request.names) {
  console.log(`## ${name}\n`);
  await EXPERIMENTS[name].run(request.options);
}

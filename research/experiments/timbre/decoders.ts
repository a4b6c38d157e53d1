// Kawaguchi and Kitamura (2023): every decoder beside two ways back that need no training.
import { join } from 'node:path';
import { arse, mrse, timbreToMagnitude } from 'melstream/invert';
import { decodeTimbre, fitTimbreDecoder, timbreConfig } from 'melstream/timbre';
import { Decoder } from '../../../src/extras/timbre/decoder.js';
import { prepareFrames } from '../../../src/extras/timbre/decoder-frames.js';
import { FrontEnd } from '../../../src/extras/timbre/front-end.js';
import { openDecoder } from '../../../src/extras/timbre/load-timbre-model.js';
import { analyzeNote } from '../../../src/extras/timbre/notes.js';
import { mean } from '../../../test/support/statistics.js';
import { printTable } from '../report.js';
import { heldOutNotes, RATE, trainingNotes } from './fluid-notes.js';
import { instrumentNotes, nsynthNotes } from './recorded-notes.js';

/** All 64, as in the paper; and c0 to c13, the ones that MRSE compares. */
const COEFFICIENT_COUNTS = [64, 14];
const NETWORKS = { mlp: 'MLP', bigru: 'BiGRU', bilstm: 'BiLSTM' };
const STEPS = 600;

/** Each test note with all that the decoders share. */
function prepareSets(sets, frontEnd: FrontEnd) {
  return Object.values(sets).map((notes) =>
    notes.map(({ samples, note }) => {
      const analysis = analyzeNote(samples, RATE, frontEnd.config);
      return { note, analysis, frames: prepareFrames(frontEnd, analysis, note) };
    }),
  );
}

/** The mean ARSE of each set, then the mean MRSE of the first. */
function score(sets, config, predict): string[] {
  const pairs = sets.map((set) => set.map((test) => [predict(test), test.analysis.magnitude]));
  const amplitudeErrors = pairs.map((set) => mean(set.map(([predicted, original]) => arse(predicted, original))));
  const timbreError = mean(pairs[0].map(([predicted, original]) => mrse(predicted, original, { config })));
  return [...amplitudeErrors, timbreError].map((figure) => figure.toFixed(1));
}

const through = (decoder: Decoder) => (test) => ({
  data: decoder.decode(test.frames),
  shape: test.analysis.magnitude.shape,
});

export async function runTimbreDecoders({ folder }): Promise<void> {
  const notes = {
    NSynth: await nsynthNotes(join(folder, 'nsynth')),
    recorded: await instrumentNotes(join(folder, 'instruments/node_modules')),
    'unseen FluidR3': heldOutNotes(),
  };
  const training = trainingNotes().filter((_, index) => index % 4 === 0);
  const counts = Object.entries(notes).map(([name, { length }]) => `${length} ${name}`);
  console.log(`${STEPS} steps on ${training.length} notes; tested on ${counts.join(', ')}. In dB; lower is better.\n`);

  const rows: unknown[][] = [];
  for (const count of COEFFICIENT_COUNTS) {
    const config = { ...timbreConfig, mfcc: { count } };
    const frontEnd = new FrontEnd(config);
    const sets = prepareSets(notes, frontEnd);
    const addRow = (name: string, predict) => {
      rows.push([count, name, ...score(sets, config, predict)]);
      console.error(rows.at(-1).join('  '));
    };

    addRow('`timbreToMagnitude`', ({ analysis }) => timbreToMagnitude(analysis, { config }));
    // A mask whose weights are all zero leaves the comb as it is.
    addRow('Comb, untrained', through(new Decoder(frontEnd, { network: 'mlp', form: 'mask', units: [1] })));
    if (count === timbreConfig.mfcc.count) addRow('Bundled', ({ analysis, note }) => decodeTimbre(analysis, { note }));
    for (const form of ['direct', 'mask']) {
      for (const [network, name] of Object.entries(NETWORKS)) {
        const model = await fitTimbreDecoder(training, { inputRate: RATE, config, network, form, steps: STEPS });
        addRow(`${name}, ${form}`, through(openDecoder(model).network));
      }
    }
  }
  printTable(['MFCCs', 'Decoder', ...Object.keys(notes).map((name) => `ARSE, ${name}`), 'MRSE, NSynth'], rows);
}

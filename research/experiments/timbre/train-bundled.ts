// Trains the models that come with melstream/timbre, and writes them into the source.
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timbreConfig } from '../../../src/extras/timbre/config.js';
import { findNote } from '../../../src/extras/timbre/find-note.js';
import { fitTimbreDecoder } from '../../../src/extras/timbre/fit-decoder.js';
import { fitTimbreVae } from '../../../src/extras/timbre/fit-vae.js';
import type { TimbreModel } from '../../../src/extras/timbre/model.js';
import { checkNames } from '../../arguments.js';
import { RATE, trainingNotes } from './fluid-notes.js';

const ROOT = join(import.meta.dirname, '../../..');

/** A bell or an organ stop may sound at another pitch than its key. The VAE would learn to do so too. */
const soundsAtItsNote = ({ samples, note }) => Math.abs(findNote(samples, RATE) - note) < 0.5;

const MODELS = {
  decoder: {
    constant: 'bundledDecoder',
    type: 'TimbreDecoderModel',
    fit: (notes, options) => fitTimbreDecoder(notes, { ...options, steps: 6000 }),
  },
  vae: {
    constant: 'bundledVae',
    type: 'TimbreVaeModel',
    fit: (notes, options) => fitTimbreVae(notes.filter(soundsAtItsNote), { ...options, steps: 3000 }),
  },
};

function source(constant: string, type: string, model: TimbreModel): string {
  deepStrictEqual(model.config, timbreConfig);
  // A copy, since `timbreConfig` is public and a program may change it.
  const config = '/* @__PURE__ */ structuredClone(timbreConfig)';
  const literal = JSON.stringify(model).replace(JSON.stringify(model.config), config);
  return `// Written by \`npm run research -- train-timbre\`, from notes of the FluidR3 SoundFont (Frank Wen, MIT).
import { timbreConfig } from './config.js';
import type { ${type} } from './model.js';

export const ${constant}: ${type} = ${literal};
`;
}

function onProgress({ stage, done, total, loss }) {
  if (loss !== undefined && !Number.isFinite(loss)) throw new Error(`The loss is ${loss} at step ${done} of ${stage}.`);
  if (done % 500 === 0 || done === total) console.log(`${stage} ${done} of ${total}`, loss?.toFixed(3) ?? '');
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MODELS);
checkNames('model', names, Object.keys(MODELS));
const notes = trainingNotes();
for (const name of names) {
  const { constant, type, fit } = MODELS[name];
  const path = `src/extras/timbre/bundled-${name}.ts`;
  writeFileSync(join(ROOT, path), source(constant, type, await fit(notes, { inputRate: RATE, seed: 0, onProgress })));
  execFileSync('npx', ['biome', 'format', '--write', path], { cwd: ROOT });
  console.log(`Wrote ${path}.`);
}

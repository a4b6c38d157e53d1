import {
  anything,
  assertValid,
  type Check,
  integer,
  listOf,
  number,
  oneOf,
  refuse,
  string,
} from '../../config/check.js';
import { type ModelChecks, openStored, record } from '../learn/stored.js';
import { checkWholeConfig } from './config.js';
import { Decoder } from './decoder.js';
import { FrontEnd } from './front-end.js';
import {
  FORMS,
  MAX_LATENTS,
  NETWORKS,
  type StoredWeights,
  type TimbreDecoderModel,
  type TimbreModel,
  type TimbreVaeModel,
} from './model.js';
import { checkNote } from './notes.js';
import { checkUnits } from './training.js';
import { Vae } from './vae.js';
import { restoreWeights } from './weights.js';

/** A model that has been checked, with its network built. */
export interface Opened<Model, Network> {
  model: Model;
  frontEnd: FrontEnd;
  network: Network;
}

/** Far above any trained weight, and low enough for no sum to overflow. */
const LARGEST_SCALE = 1e3;

const checkNoteRange: Check = (range, path) => {
  assertValid(range, path, listOf(checkNote, 2, 2));
  const [lowest, highest] = range as TimbreModel['noteRange'];
  if (lowest > highest) refuse(`${path} runs down from ${lowest} to ${highest}.`);
};

function baseChecks() {
  return {
    version: anything,
    kind: anything,
    config: checkWholeConfig,
    noteRange: checkNoteRange,
    units: checkUnits,
    weights: listOf(record<StoredWeights>({ scale: number(0, LARGEST_SCALE), bytes: string }), 1, 1000),
  };
}

function buildDecoder(model: TimbreDecoderModel): Opened<TimbreDecoderModel, Decoder> {
  const checks = { ...baseChecks(), network: oneOf(...NETWORKS), form: oneOf(...FORMS) };
  assertValid(model, 'model', record<TimbreDecoderModel>(checks));
  const frontEnd = new FrontEnd(model.config);
  const network = new Decoder(frontEnd, model);
  restoreWeights(network.parameters, model.weights);
  return { model, frontEnd, network };
}

function buildVae(model: TimbreVaeModel): Opened<TimbreVaeModel, Vae> {
  assertValid(model, 'model', record<TimbreVaeModel>({ ...baseChecks(), latents: integer(1, MAX_LATENTS) }));
  const frontEnd = new FrontEnd(model.config);
  const network = new Vae(frontEnd.bands, model);
  restoreWeights(network.parameters, model.weights);
  return { model, frontEnd, network };
}

/** Building a network is what checks its weights, so the check's result is kept. */
function open<Model extends TimbreModel, Built>(
  stored: unknown,
  kind: Model['kind'],
  build: (model: Model) => Built,
): Built {
  let built: Built | undefined;
  const check = (model: Model): void => {
    built = build(model);
  };
  openStored(stored, { [kind]: check } as unknown as ModelChecks<Model>);
  return built!;
}

export function openDecoder(stored: unknown): Opened<TimbreDecoderModel, Decoder> {
  return open(stored, 'timbreDecoder', buildDecoder);
}

export function openVae(stored: unknown): Opened<TimbreVaeModel, Vae> {
  return open(stored, 'timbreVae', buildVae);
}

/**
 * Checks a stored timbre model, given as JSON text or already parsed. With `kind`, the other kind is an error.
 *
 * @example
 * const decoder = loadModel(localStorage.getItem('decoder'), 'timbreDecoder');
 */
export function loadTimbreModel<K extends TimbreModel['kind'] = TimbreModel['kind']>(
  stored: unknown,
  kind?: K,
): Extract<TimbreModel, { kind: K }> {
  const model = openStored<TimbreModel>(stored, { timbreDecoder: buildDecoder, timbreVae: buildVae }, kind);
  return model as Extract<TimbreModel, { kind: K }>;
}

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { arse } from '../../../../src/extras/invert/index.js';
import { loadModel as loadLearnedModel } from '../../../../src/extras/learn/index.js';
import {
  decodeTimbre,
  encodeTimbre,
  fitTimbreDecoder,
  fitTimbreVae,
  loadModel,
  mixTimbres,
  renderTimbre,
} from '../../../../src/extras/timbre/index.js';
import { amplitudeAt, hzOf, play, RATE, sawtooth, square } from '../../../support/notes.js';
import { analyse, refusal } from './helpers.js';

const notes = [sawtooth, square].flatMap((timbre) => [69, 76].map((note) => ({ note, samples: play(timbre, note) })));
const config = { stft: { fftSize: 256, hopSize: 128 }, mel: { bands: 24 } };
const small = { inputRate: RATE, config, units: [8], batchSize: 2, steps: 2 };

function errorOf(decoder) {
  const analysis = analyse(notes[0].samples, decoder.config);
  return arse(decodeTimbre(analysis, { note: notes[0].note, decoder }), analysis.magnitude);
}

describe.each(['mask', 'direct'])('the %s form', (form) => {
  test.each(['mlp', 'bigru', 'bilstm'])('of the %s learns its notes, and survives JSON', async (network) => {
    const options = { ...small, network, form, units: [16, 16] };
    const untrained = await fitTimbreDecoder(notes, { ...options, learningRate: 1e-9 });
    const trained = await fitTimbreDecoder(notes, { ...options, steps: 80, learningRate: 0.01 });
    expect(errorOf(loadModel(JSON.stringify(trained), 'timbreDecoder'))).toBeLessThan(errorOf(untrained) - 3);
  });
});

test('a decoder can work from fewer MFCCs than bands', async () => {
  const decoder = await fitTimbreDecoder(notes, { ...small, config: { mfcc: { count: 14 } } });
  expect(decoder.config.mfcc.count).toBe(14);
  expect(errorOf(decoder)).toBeLessThan(-3);
});

test('a VAE learns to tell its instruments apart, and plays them at a note between its own', async () => {
  const options = { ...small, units: [16], latents: 2, batchSize: 8, steps: 200, learningRate: 0.01 };
  const vae = loadModel(JSON.stringify(await fitTimbreVae(notes, options)), 'timbreVae');
  const decoder = await fitTimbreDecoder(notes, small);
  const [bright, hollow] = [notes[0], notes[2]].map(({ samples }) => {
    const rendered = renderTimbre(encodeTimbre(samples, RATE, { vae }), { note: 72, vae, decoder });
    return amplitudeAt(rendered.samples, 2 * hzOf(72)) / amplitudeAt(rendered.samples, hzOf(72));
  });
  expect(bright).toBeCloseTo(0.5, 0);
  expect(hollow).toBeLessThan(bright / 3);

  const code = encodeTimbre(notes[0].samples, RATE, { vae });
  expect(() => renderTimbre(code, { vae })).toThrow(refusal('invalid-option', 'Train both with one config'));
});

test('a code is refused by any VAE but its own, even by one of the same size', async () => {
  const vae = await fitTimbreVae(notes, { ...small, config: undefined });
  const own = encodeTimbre(notes[0].samples, RATE, { vae });
  const bundled = encodeTimbre(notes[0].samples, RATE);
  expect(own.latent.shape).toEqual(bundled.latent.shape);
  expect(() => renderTimbre(own)).toThrow(refusal('invalid-input', 'code comes from another VAE'));
  expect(() => renderTimbre(bundled, { vae })).toThrow(refusal('invalid-input', 'code comes from another VAE'));
  expect(() => mixTimbres(own, bundled, 0.5)).toThrow(refusal('invalid-input', 'second comes from another VAE'));
  expect(renderTimbre(own, { vae: loadModel(JSON.stringify(vae)) })).toEqual(renderTimbre(own, { vae }));
});

describe.each([fitTimbreDecoder, fitTimbreVae])('%o', (fit) => {
  test('gives the same model for the same seed only', async () => {
    const model = await fit(notes, small);
    expect(await fit(notes, small)).toEqual(model);
    expect(await fit(notes, { ...small, seed: 1 })).not.toEqual(model);
  });

  test('reports each note, then each step', async () => {
    const reports = [];
    await fit(notes.slice(2), { ...small, onProgress: (progress) => reports.push(progress) });
    expect(reports).toEqual([
      ...[1, 2].map((done) => ({ stage: 'analysing', done, total: 2 })),
      ...[1, 2].map((done) => ({ stage: 'training', done, total: 2, loss: expect.any(Number) })),
    ]);
  });

  test('can be aborted from a timer', async () => {
    const fitting = fit(notes, { ...small, steps: 1e7, signal: AbortSignal.timeout(50) });
    await expect(fitting).rejects.toThrow(refusal('aborted', 'aborted'));
  });

  test.each([
    [[], {}, 'notes is empty'],
    [[notes[0].samples], {}, 'Pass { samples, note }'],
    [[{ samples: notes[0].samples, note: 'A4' }], {}, "notes[0].note, a MIDI number, is 'A4'"],
    [[notes[0], { samples: new Float32Array(99), note: 60 }], {}, 'notes[1].samples is silent'],
    [[{ samples: Float32Array.of(1, Number.NaN), note: 60 }], {}, 'notes[0].samples[1] is NaN'],
    [notes, { inputRate: undefined }, 'inputRate'],
    [notes, { epochs: 3 }, 'epochs is not an option'],
    [notes, { config: { mel: { bands: 32, scale: 'htk' } } }, 'config.mel.scale is not an option'],
    [notes, { config: { stft: { fftSize: 256, hopSize: 256 } } }, 'config.stft.hopSize'],
  ])('refuses bad input %#', async (given, options, words) => {
    await expect(fit(given, { ...small, ...options })).rejects.toThrow(words);
  });
});

describe('stored models', () => {
  const read = (name) => readFileSync(new URL(`stored/${name}-v1.json`, import.meta.url), 'utf8');

  test.each(['mlp-mask', 'mlp-direct', 'bigru-mask', 'bilstm-direct'])(
    '%s of format 1 still decodes its note',
    (name) => {
      expect(errorOf(loadModel(`\ufeff${read(name)}\r\n`))).toBeLessThan(name.endsWith('mask') ? -20 : -6);
    },
  );

  test('a VAE of format 1 still gives its sawtooth back', () => {
    const [vae, decoder] = [loadModel(read('vae')), loadModel(read('mlp-mask'))];
    const { magnitude } = renderTimbre(encodeTimbre(notes[0].samples, RATE, { vae }), { vae, decoder });
    expect(arse(magnitude, analyse(notes[0].samples, vae.config).magnitude)).toBeLessThan(-12);
  });

  test.each([
    [{ version: 2 }, 'newer melstream'],
    [{ kind: 'dmel' }, 'model.kind'],
    [{ units: [9] }, 'this network needs'],
    [{ network: 'bigru' }, 'arrays, but this network needs'],
    [{ noteRange: [70, 60] }, 'runs down'],
    [{ config: {} }, 'model.config.sampleRate'],
    [{ weights: Array(5).fill({ scale: 1, bytes: '?' }) }, 'not base64'],
  ])('a damaged one is refused: %j', (damage, words) => {
    const damaged = { ...JSON.parse(read('mlp-mask')), ...damage };
    expect(() => loadModel(damaged)).toThrow(refusal('invalid-model', words));
  });

  test('one of the wrong kind is refused, also by melstream/learn', () => {
    expect(() => loadModel(read('vae'), 'timbreDecoder')).toThrow(refusal('invalid-model', 'model.kind'));
    expect(() => errorOf(JSON.parse(read('vae')))).toThrow(refusal('invalid-model', 'model.kind'));
    expect(() => loadLearnedModel(read('vae'))).toThrow(refusal('invalid-model', 'melstream/timbre'));
  });
});

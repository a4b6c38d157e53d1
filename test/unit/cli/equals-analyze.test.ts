// The command streams where `analyze` holds the whole clip, so each option has to be honoured in both.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FileExtractor } from '../../../src/cli/extract/extract-file.js';
import { scalarFeatures, vectorFeatures } from '../../../src/features/all.js';
import { analyze, presets } from '../../../src/index.js';
import { babble } from '../../support/signals.js';
import { wavFile } from '../../support/wav-file.js';
import { useWorkspace } from './workspace.js';

const { path, put, parse } = useWorkspace();
const RATE = 22_050;
const NPY_HEADER_BYTES = 128;

const channels = [babble(RATE, RATE, 1), babble(RATE, RATE, 2)];
const interleaved = Float32Array.from({ length: 2 * RATE }, (_, at) => channels[at % 2][at >> 1]);
const file = wavFile(new Uint8Array(interleaved.buffer), { rate: RATE, channels: 2 });

/** For the presets that have no default for something. */
const ARGUMENTS = {
  huggingFace: { feature_extractor_type: 'WhisperFeatureExtractor' },
};

async function expectSameAsAnalyze(config, features: string[]): Promise<void> {
  const { settings } = parse(
    'a.wav',
    '--features',
    features.join(),
    '--config',
    put('config.json', JSON.stringify(config)),
  );
  const extractor = new FileExtractor(settings);
  const expected = analyze(channels, RATE, { features, config });
  // The second time, the pipeline is a used one.
  for (const prefix of ['first.', 'second.']) {
    await extractor.extract(put('a.wav', file), path(prefix), () => {});
    for (const feature of features) {
      const values = readFileSync(path(prefix + feature)).subarray(NPY_HEADER_BYTES);
      expect(values.equals(new Uint8Array(expected[feature].data.buffer)), prefix + feature).toBe(true);
    }
  }
}

test('every feature', () => expectSameAsAnalyze({}, Object.keys({ ...vectorFeatures, ...scalarFeatures })));

test.each(Object.keys(presets))('the preset %s', (name) =>
  expectSameAsAnalyze(JSON.parse(JSON.stringify(presets[name](ARGUMENTS[name]))), ['logMel', 'mfcc', 'mfccDelta']),
);

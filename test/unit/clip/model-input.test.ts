import { describe, expect, it } from 'vitest';
import { analyze, modelInput, presets } from '../../../src/index.js';
import { babble, maxError, noise } from '../../support/signals.js';

/** With a hop of one sample, the feature `samples` makes a row of each sample, so the steps can be read off. */
function tensorOf(values: number[], steps: object, hopSize = 1) {
  const config = { stft: { fftSize: 16, hopSize }, padding: { before: 0, after: 16 - hopSize }, modelInput: steps };
  const { data, shape } = modelInput(Float32Array.from(values), 8000, { config, features: ['samples'] });
  return { data: [...data], shape };
}

describe.each(['samples', 'rows'])('a length in %s', (unit) => {
  it.each([
    [{ length: 5 }, [1, 2, 3, 0, 0]],
    [{ length: 5, padAt: 'start' }, [0, 0, 1, 2, 3]],
    [{ length: 2 }, [1, 2]],
    [{ length: 2, cutAt: 'start' }, [2, 3]],
    [{ length: 3, padAt: 'nowhere', cutAt: 'nowhere' }, [1, 2, 3]],
    [{ minLength: 2, maxLength: 9 }, [1, 2, 3]],
    [{ multiple: 2 }, [1, 2, 3, 0]],
    [{ maxLength: 2, multiple: 4 }, [1, 2, 0, 0]],
  ])('%j gives %j', (length, expected) => {
    expect(tensorOf([1, 2, 3], { [unit]: length }).data).toEqual(expected);
  });

  it('refuses a clip that may not be cut or padded', () => {
    expect(() => tensorOf([1, 2, 3], { [unit]: { length: 2, cutAt: 'nowhere' } })).toThrow(
      `3 ${unit}, and the model takes at most 2`,
    );
    expect(() => tensorOf([1, 2, 3], { [unit]: { length: 4, padAt: 'nowhere' } })).toThrow(
      `3 ${unit}, and the model needs 4`,
    );
  });

  it('pads an empty clip', () => {
    expect(tensorOf([], { [unit]: { length: 2 } }).data).toEqual([0, 0]);
  });
});

it.each([
  [{ samples: { length: 8, fill: 'repeat' } }, [1, 2, 3, 1, 2, 3, 1, 2]],
  [{ samples: { length: 8, fill: 'repeat', padAt: 'start' } }, [2, 3, 1, 2, 3, 1, 2, 3]],
  [{ samples: { length: 8, fill: 'repeatWhole' } }, [1, 2, 3, 1, 2, 3, 0, 0]],
  [{ samples: { length: 8, fill: 'repeatWhole', padAt: 'start' } }, [0, 0, 1, 2, 3, 1, 2, 3]],
  [{ samples: { length: 2, normalize: 'peak', peak: 0.5 } }, [0.25, 0.5]],
  [{ rows: { extra: 2, multiple: 2, fill: -1 } }, [1, 2, 3, -1, -1, -1]],
  [{ stack: { rows: 2 } }, [1, 2]],
  [{ stack: { rows: 4 } }, []],
  [{ stack: { rows: 2, stride: 1 } }, [1, 2, 2, 3]],
  [{ stack: { rows: 2, edges: 'zeros' } }, [1, 2, 3, 0]],
  [{ stack: { rows: 3, stride: 2, before: 1, edges: 'repeat' } }, [1, 1, 2, 2, 3, 3]],
  [{ stack: { rows: 2, stride: 1 }, normalize: { mean: [1, 0], deviation: 2 } }, [0, 1, 0.5, 1.5]],
])('%j makes %j of 1, 2, 3', (steps, expected) => {
  expect(tensorOf([1, 2, 3], steps).data).toEqual(expected);
});

it('standardises the sound alone, and then pads it', () => {
  const { data } = tensorOf([1, 3], { samples: { length: 3, normalize: 'standard' } });
  expect(maxError(data, [-1, 1, 0])).toBeLessThan(1e-6);
});

it('orders the axes, copies along a numbered one, and interleaves a stack', () => {
  const twoByTwo = (steps: object) => tensorOf([1, 2, 3, 4], steps, 2);
  expect(twoByTwo({ axes: ['columns', 'rows'] })).toEqual({ data: [1, 3, 2, 4], shape: [2, 2] });
  expect(twoByTwo({ axes: [2, 'rows', 'columns', 1] })).toEqual({
    data: [1, 2, 3, 4, 1, 2, 3, 4],
    shape: [2, 2, 2, 1],
  });
  expect(twoByTwo({ stack: { rows: 2, interleave: true } })).toEqual({ data: [1, 3, 2, 4], shape: [1, 4] });
});

it('joins features side by side', () => {
  const config = presets.kaldi();
  const samples = noise(1000);
  const { mfcc, rms } = analyze(samples, 16000, { features: ['mfcc', 'rms'], config });
  const { data, shape } = modelInput(samples, 16000, { config, features: ['mfcc', 'rms'] });
  expect(shape).toEqual([4, 14]);
  expect([...data.subarray(14, 28)]).toEqual([...mfcc.data.subarray(13, 26), rms.data[1]]);
});

it.each([
  [44100, {}],
  [48000, { res_type: 'soxr_hq' }],
  [8000, { resampling_method: 'sinc_interp_hann' }],
])('counts samples after resampling from %i Hz, and hears what analyze hears', (rate, args) => {
  const clip = babble(rate, rate / 2 + 1);
  const config = { ...presets.whisper(args), modelInput: { samples: { maxLength: 8002 } } };
  const { logMel } = analyze(clip, rate, { features: ['logMel'], config });
  for (let turn = 0; turn < 2; turn++) expect(modelInput(clip, rate, { config }).data).toEqual(logMel.data);
});

it.each([
  ['whisper', {}, [80, 3000]],
  ['librosa', { sr: 16000 }, [128, 32]],
  ['librosa', { sr: 16000, n_mfcc: 13 }, [13, 32]],
  ['torchaudio', { n_mfcc: 13 }, [13, 81]],
  ['kaldi', {}, [98, 23]],
  ['kaldi', { num_ceps: 10 }, [98, 10]],
  ['tensorflow', { window_size: 640, stride: 320, dct_coefficient_count: 10 }, [49, 10]],
  ['speechBrain', { class: 'MFCC' }, [101, 660]],
  ['browserFft', {}, [43, 232, 1]],
])('presets.%s(%j) makes %j of one second', (name, args, shape) => {
  expect(modelInput(noise(16000), 16000, { config: presets[name](args) }).shape).toEqual(shape);
});

it('takes an AudioBuffer or channels: their mean, or the first where the reference does', () => {
  const channels = [noise(1000, 1), noise(1000, 2)];
  const buffer = { sampleRate: 16000, numberOfChannels: 2, getChannelData: (channel) => channels[channel] };
  const mean = channels[0].map((sample, at) => (sample + channels[1][at]) / 2);
  for (const [config, mono] of [
    [presets.vggish(), mean],
    [presets.kaldi(), channels[0]],
  ]) {
    const expected = modelInput(mono, 16000, { config });
    expect(modelInput(buffer, { config })).toEqual(expected);
    expect(modelInput(channels, 16000, { config })).toEqual(expected);
    expect(analyze(buffer, { features: ['logMel'], config }).logMel.data).toEqual(expected.data);
  }
});

it.each([
  [{ sample: {} }, 'config.modelInput.sample is not an option. Did you mean samples?'],
  [{ samples: { length: 1.5 } }, 'config.modelInput.samples.length is 1.5'],
  [{ samples: { peak: 1 } }, 'peak has no effect'],
  [{ rows: { length: 4, multiple: 2 } }, 'has no effect beside length'],
  [{ rows: { minLength: 4, maxLength: 2 } }, 'minLength (4) exceeds maxLength (2)'],
  [{ stack: { rows: 2, before: 1 } }, 'reaches before the clip'],
  [{ normalize: { mean: [1, 2] } }, 'config.modelInput.normalize.mean has 2 values. Give 1'],
  [{ axes: ['rows', 'rows'] }, "Name 'rows' and 'columns' once each"],
  [{ features: ['logmel'] }, 'Did you mean logMel?'],
])('refuses %j', (steps, words) => {
  expect(() => tensorOf([1, 2, 3], steps)).toThrow(words);
});

it('refuses a sample that is not finite, and a call with no config', () => {
  expect(() => tensorOf([1, Number.NaN], {})).toThrow('Sample 1 is NaN');
  expect(() => modelInput(noise(9), 16000, {})).toThrow('config is undefined');
});

it('refuses a clip that resampling would make too long', () => {
  const config = { sampleRate: 768_000, modelInput: { samples: { normalize: 'peak' } } };
  expect(() => modelInput(new Float32Array(6_000_000), 1000, { config })).toThrow(
    expect.objectContaining({ code: 'invalid-input', message: expect.stringContaining('4608000000 values') }),
  );
});

import { afterEach, beforeEach, expect, it, type MockInstance, vi } from 'vitest';
import { noise } from '../../support/signals.js';

// A warning is given once, so each test loads the library anew.
let huggingFace: typeof import('../../../src/presets/index.js').huggingFace;
let warn: MockInstance;
beforeEach(async () => {
  vi.resetModules();
  ({ huggingFace } = await import('../../../src/presets/hugging-face/index.js'));
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

const fileOf = (name: string, keys = {}) => ({ feature_extractor_type: `${name}FeatureExtractor`, ...keys });

it.each([
  ['Whisper', { padding: true, truncation: false, max_length: null, center: 'no', win_length: 0.025, mean: [0.5] }],
  ['Whisper', { do_normalize: null, padding: 'do_not_pad' }],
  ['AST', { dither: 0.1, hop_length: null, padding: true, n_fft: 0 }],
  ['Parakeet', { dither: 1e-5, truncation: true, std: [1] }],
  ['SpeechT5', { feature_size: 1e6, do_normalize: 'yes' }],
])('%s passes over %j', (name, keys) => {
  expect(huggingFace(fileOf(name, keys))).toEqual(huggingFace(fileOf(name)));
  expect(warn).not.toHaveBeenCalled();
});

it("passes over a processor's own keys", () => {
  const extractor = fileOf('Whisper');
  expect(huggingFace({ feature_extractor: extractor, chunk_length: 5, hop_length: 8 })).toEqual(huggingFace(extractor));
});

it.each([
  ['Gemma3nAudio', { frame_length: 400 }],
  ['GraniteSpeech', { melspec_kwargs: { n_mels: 64 } }],
])('%s passes over the saved size in %j, and warns', (name, keys) => {
  expect(huggingFace(fileOf(name, keys))).toEqual(huggingFace(fileOf(name)));
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('transformers ignores it'));
});

it.each([
  ['Whisper', { do_normalize: true }, { do_normalize: false }],
  ['Whisper', { padding: 'longest' }, { padding: 'max_length' }],
  ['VoxtralRealtime', { center: false }, { center: true }],
  ['SeamlessM4T', { do_normalize_per_mel_bins: false }, { do_normalize_per_mel_bins: true }],
])("%s obeys the call's %j in a config too, with a warning", (name, call, opposite) => {
  const called = huggingFace(fileOf(name), call);
  expect(called).not.toEqual(huggingFace(fileOf(name)));
  expect(huggingFace(fileOf(name, call), opposite)).toEqual(huggingFace(fileOf(name)));
  expect(warn).not.toHaveBeenCalled();
  expect(huggingFace(fileOf(name, call))).toEqual(called);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('second argument'));
});

// The shapes are those that transformers gives for 2.5 s.
it.each([
  [{}, 100],
  [{ truncation: false }, 250],
  [{ truncation: false, max_length: 48000 }, 300],
  [{ padding: true, truncation: false, pad_to_multiple_of: 16000, sampling_rate: 16000, return_tensors: 'pt' }, 300],
  [{ padding: false, max_length: 17000, pad_to_multiple_of: 16000 }, 200],
])("Whisper's call with %j gives %i frames", async (call, frames) => {
  const { modelInput } = await import('../../../src/clip/model-input/index.js');
  const config = huggingFace(fileOf('Whisper', { chunk_length: 1 }), call);
  expect(modelInput(noise(40000), 16000, { config }).shape).toEqual([80, frames]);
});

it.each([
  ['Whisper', { truncate: false }, 'Did you mean truncation?'],
  ['Whisper', { padding: 'repeat' }, "padding is 'repeat'"],
  ['Whisper', { sampling_rate: 48000 }, 'sampling_rate is 48000'],
  ['Phi4Multimodal', { truncation: true }, 'need max_length'],
  ['Parakeet', { pad_to_multiple_of: 8 }, 'whole clips'],
])("%s refuses the call's %j", (name, call, words) => {
  expect(() => huggingFace(fileOf(name), call)).toThrow(words);
});

it('can be mapped over a list', () => {
  expect([fileOf('AST'), fileOf('AST')].map(huggingFace)[1]).toEqual(huggingFace(fileOf('AST')));
});

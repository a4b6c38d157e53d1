import { oneOf, plainObject, refuse } from '../../config/check.js';
import { resolveSettings } from '../../config/resolve.js';
import type { Config } from '../../features/index.js';
import { options as melOptions } from '../../features/mel/options.js';
import { commonChecks, finish, only } from '../arguments.js';
import { checkCall } from './call.js';
import { ast, phi4, seamless, speech2Text, weSpeaker } from './kaldi-style.js';
import { checkedKeys } from './keys.js';
import { clap, gemma3n, granite, parakeet, speechT5, univNet, voxtral, whisperExtractor } from './spectrograms.js';
import type { Extractor, HuggingFaceArguments, HuggingFaceConfig } from './types.js';

const EXTRACTORS: Record<string, Extractor> = {
  ASTFeatureExtractor: ast,
  ClapFeatureExtractor: clap,
  Gemma3nAudioFeatureExtractor: gemma3n,
  GraniteSpeechFeatureExtractor: granite,
  ParakeetFeatureExtractor: parakeet,
  Phi4MultimodalFeatureExtractor: phi4,
  SeamlessM4TFeatureExtractor: seamless,
  Speech2TextFeatureExtractor: speech2Text,
  SpeechT5FeatureExtractor: speechT5,
  UnivNetFeatureExtractor: univNet,
  VoxtralRealtimeFeatureExtractor: voxtral,
  WeSpeakerFeatureExtractor: weSpeaker,
  WhisperFeatureExtractor: whisperExtractor,
};

/**
 * A Hugging Face model's front end, from its parsed `preprocessor_config.json` or `processor_config.json`.
 * `modelInput` gives the tensor that the extractor returns, and `logMel` is its frames before any padding or stacking.
 *
 * @example
 * const config = presets.huggingFace(await (await fetch('preprocessor_config.json')).json());
 * const { data, shape } = modelInput(samples, 48000, { config });
 */
export function huggingFace(file: HuggingFaceConfig): Config;
/**
 * The same, for an extractor that training called with arguments.
 *
 * @example
 * const config = presets.huggingFace(json, { padding: true, truncation: false, pad_to_multiple_of: 480000 });
 */
export function huggingFace(file: HuggingFaceConfig, call: HuggingFaceArguments | undefined): Config;
export function huggingFace(file: HuggingFaceConfig, given: HuggingFaceArguments | number = {}): Config {
  // `files.map(huggingFace)` passes an index.
  const call = typeof given === 'number' ? {} : given;
  plainObject(file, 'The config');
  checkCall(call);
  const json = extractorKeys(file);
  const type = json.feature_extractor_type!;
  oneOf(...Object.keys(EXTRACTORS))(type, 'feature_extractor_type');
  for (const [key, check] of Object.entries(commonChecks)) {
    if (json[key] !== undefined) check(json[key], key);
  }
  const config = finish({ ...json, ...call }, EXTRACTORS[type]!(checkedKeys(json), call, json));
  only(config.sampleRate, "it is the extractor's rate")(call.sampling_rate ?? config.sampleRate, 'sampling_rate');
  try {
    resolveSettings({ ...config, modelInput: undefined }, config.sampleRate!, [melOptions]);
  } catch (error) {
    refuse(`The keys of this ${type} do not fit together: ${(error as Error).message}`);
  }
  return config;
}

/** A processor of several parts saves the extractor's keys in a section, or mixed with those for images. */
function extractorKeys(file: HuggingFaceConfig): HuggingFaceConfig {
  const section = (file.feature_extractor ?? file.audio_processor) as object | undefined;
  const ownKeys = file.image_processor_type ? { ...file, do_normalize: undefined } : file;
  if (!section) return ownKeys;
  // The keys beside the section are the processor's own, but for those that an app may have added.
  const added = [...Object.keys(commonChecks), 'do_normalize', 'padding', 'center', 'do_normalize_per_mel_bins'];
  return { ...Object.fromEntries(added.map((key) => [key, ownKeys[key]])), ...section };
}

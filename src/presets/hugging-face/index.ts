import { oneOf, plainObject, refuse } from '../../config/check.js';
import { resolveSettings } from '../../config/resolve.js';
import type { Config } from '../../features/index.js';
import { options as melOptions } from '../../features/mel/options.js';
import { commonChecks, finish } from '../arguments.js';
import { ast, phi4, seamless, speech2Text, weSpeaker } from './kaldi-style.js';
import { keyChecks } from './keys.js';
import { clap, gemma3n, granite, parakeet, speechT5, univNet, voxtral, whisperExtractor } from './spectrograms.js';
import type { HuggingFaceConfig, Keys } from './types.js';

const EXTRACTORS: Record<string, (keys: Keys) => Config> = {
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
export function huggingFace(file: HuggingFaceConfig): Config {
  plainObject(file, 'The config');
  const json = extractorKeys(file);
  const type = json.feature_extractor_type!;
  oneOf(...Object.keys(EXTRACTORS))(type, 'feature_extractor_type');
  for (const [key, check] of Object.entries({ ...commonChecks, ...keyChecks() })) {
    if (json[key] !== undefined) check(json[key], key);
  }
  const config = finish(json, EXTRACTORS[type]!(json as Keys));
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
  return { ...ownKeys, ...section };
}

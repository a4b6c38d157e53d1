/** The whole config, for code that needs every family's options but not its features. */
import type { Check } from '../config/check.js';
import { configCheck, resolveSettings } from '../config/resolve.js';
import type { CepstrumSettings } from './cepstrum/options.js';
import { allOptions } from './generated/options.js';
import type { Config } from './index.js';
import type { FixedPointSettings } from './integer/options.js';
import type { PcenSettings } from './pcen/options.js';

/** A config that has been checked, with the defaults of the shared, mel and PCEN options filled in. */
export type ResolvedConfig = CepstrumSettings & PcenSettings & FixedPointSettings;

/** Checks each field of a config by itself; `resolveConfig` checks how they fit together. */
export const checkConfig: Check = configCheck(allOptions);

/** Checks a config for input at `inputRate` Hz and fills in its defaults. */
export function resolveConfig(config: Config | undefined, inputRate: number): ResolvedConfig {
  return resolveSettings(config, inputRate, allOptions) as ResolvedConfig;
}

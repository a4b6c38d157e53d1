import { refuse } from '../config/check.js';
import { checkConfig } from '../features/config.js';
import type { Config } from '../features/index.js';

/**
 * Checks a stored config, given as JSON text or already parsed, and gives it the type `Config`. TypeScript needs that
 * for an imported JSON file, in which it takes 'hann' for any string.
 *
 * @example
 * const config = loadConfig(await (await fetch('front-end.json')).text());
 */
export function loadConfig(stored: unknown): Config {
  const config = typeof stored === 'string' ? parseConfigText(stored) : stored;
  checkConfig(config, 'config');
  return config as Config;
}

export function parseConfigText(text: string): unknown {
  // Node leaves a file's byte-order mark in its text.
  const json = text.replace(/^\ufeff/, '');
  try {
    return JSON.parse(json);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position ? ` on line ${json.slice(0, Number(position)).split(/\r\n?|\n/).length}` : '';
    refuse(`It is not JSON${line}: ${message.replace(/\s+/g, ' ')}. Save the config with JSON.stringify.`);
  }
}

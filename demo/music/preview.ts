import { analyze, type Config, createExtractor, type Frame } from 'melstream';
import type { Sound } from '../common/sound.js';
import { READ, showReadings } from './readings.js';
import { PICTURED, showViews } from './views.js';

const features = [...PICTURED, ...READ];

/** Fills the page from a finished clip, as it would stand at the clip's end. */
export function showPreview({ samples, rate }: Sound, config: Config): void {
  const extractor = createExtractor({ inputRate: rate, features, config });
  let last!: Frame<(typeof features)[number]>;
  extractor.push(samples, (frame) => {
    last = frame;
  });
  showReadings(last);

  // Bars draw a stream, so they are given one that has a single frame.
  const subscribe = (listener: (frame: typeof last) => void): (() => void) => {
    const timer = setTimeout(() => listener(last));
    return () => clearTimeout(timer);
  };
  showViews(analyze(samples, rate, { features: PICTURED, config }), { info: extractor.info, subscribe });
}

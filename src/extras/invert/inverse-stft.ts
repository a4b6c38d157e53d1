import { fields } from '../../config/check.js';
import type { FeatureMatrix } from '../../features/frame.js';
import type { OwnedFloats } from '../../owned-floats.js';
import { binCount } from './bands.js';
import { checkMatrix, frameOf } from './matrices.js';
import { type InverseStftOptions, inverseStftChecks, resolveFraming } from './options.js';
import { LEAST_COVER, Synthesis } from './synthesis.js';

/** Mono samples from the feature `complexSpectrum`. For a spectrum that was edited, the least-squares fit. */
export function inverseStft(spectrum: FeatureMatrix, options: InverseStftOptions = {}): OwnedFloats {
  fields<InverseStftOptions>(inverseStftChecks)(options, '');
  const framing = resolveFraming(options.config);
  const bins = binCount(framing);
  checkMatrix(spectrum, 'complexSpectrum', 2 * bins);
  const synthesis = new Synthesis(framing, spectrum.shape[0], options.length, LEAST_COVER);
  const signal = synthesis.createSignal();
  synthesis.overlapAdd(signal, (frame) => {
    const parts = frameOf(spectrum, frame);
    synthesis.transform.real.set(parts.subarray(0, bins));
    synthesis.transform.imaginary.set(parts.subarray(bins));
  });
  return synthesis.finish(signal);
}

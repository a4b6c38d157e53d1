import { refuseInput } from '../../config/check.js';
import { assertMatrixFields } from '../../features/check-matrix.js';
import type { FeatureMatrix } from '../../features/frame.js';

/** Throws unless a model can read `window`. `frames` is absent for a model that takes any number of them. */
export function checkWindow(window: FeatureMatrix, feature: string, width: number, frames?: number): void {
  assertMatrixFields(window, 'window', `of ${feature} from windows() or analyze`);
  const { data, shape } = window;
  if (shape[1] !== width || (frames ? shape[0] !== frames : shape[0] < 1)) {
    refuseInput(
      `window.shape is [${shape.join(', ')}], but the model reads ${frames ?? 'one or more'} frames of ${width} values. ` +
        `Take ${feature} with the model's config, frame after frame.`,
    );
  }
  if (data.length !== shape[0] * width) {
    refuseInput(`window.data has ${data.length} values, but its shape says ${shape[0] * width}. Make them agree.`);
  }
  for (let at = 0; at < data.length; at++) {
    if (Number.isFinite(data[at])) continue;
    refuseInput(
      `window.data[${at}] is ${data[at]}. Pass the features as melstream gives them: no value is infinite or NaN.`,
    );
  }
}

import { boolean, byType, type Check, fields, integer, listOf, number, oneOf, refuse } from '../../config/check.js';
import type { LengthOptions, ModelInputSteps, RowSteps, SampleSteps, StackOptions } from '../../config/model-input.js';
import { refuseUnused } from '../../config/resolve.js';
import { checkFeatures } from '../../features/check.js';

const MAX_LENGTH = 2 ** 28;
const MAX_STACK = 4096;
const MAX_COLUMNS = 2 ** 20;
const MAX_AXES = 6;

const count = integer(1, MAX_LENGTH);
const signed = number(-1e12, 1e12);
const side = oneOf('start', 'end', 'nowhere');
const perColumn = (item: Check): Check => byType({ number: item, array: listOf(item, 1, MAX_COLUMNS) });

const lengthChecks: Record<keyof LengthOptions, Check> = {
  length: count,
  minLength: integer(0, MAX_LENGTH),
  maxLength: count,
  multiple: count,
  padAt: side,
  cutAt: side,
};

const checkFields = fields<ModelInputSteps>({
  samples: fields<SampleSteps>({
    ...lengthChecks,
    normalize: oneOf('none', 'standard', 'peak'),
    peak: number(1e-6, 1e6),
    fill: oneOf('zeros', 'repeat', 'repeatWhole'),
  }),
  features: checkFeatures,
  rows: fields<RowSteps>({ ...lengthChecks, extra: integer(0, MAX_STACK), fill: signed }),
  stack: fields<StackOptions>(
    {
      rows: integer(1, MAX_STACK),
      stride: integer(1, MAX_STACK),
      before: integer(0, MAX_STACK),
      edges: oneOf('drop', 'zeros', 'repeat'),
      interleave: boolean,
    },
    ['rows'],
  ),
  normalize: fields<ModelInputSteps['normalize'] & object>({
    mean: perColumn(signed),
    deviation: perColumn(number(1e-12, 1e12)),
  }),
  axes: listOf(byType({ string: oneOf('rows', 'columns'), number: integer(1, 64) }), 2, MAX_AXES),
});

/** Checks `config.modelInput`. */
export const checkSteps: Check = (value, path) => {
  checkFields(value, path);
  const { samples = {}, rows = {}, stack, axes } = value as ModelInputSteps;
  assertLengthsFit(samples, `${path}.samples`);
  assertLengthsFit(rows, `${path}.rows`);
  if (samples.normalize !== 'peak') refuseUnused(samples.peak, `${path}.samples.peak`, "without normalize: 'peak'");
  if (rows.length !== undefined) refuseUnused(rows.extra, `${path}.rows.extra`, 'beside length');
  if (stack?.before && (stack.edges ?? 'drop') === 'drop') {
    refuse(`${path}.stack.before reaches before the clip. Say what stands there: edges 'zeros' or 'repeat'.`);
  }
  const named = axes?.filter((axis) => typeof axis === 'string');
  if (named && (named.length !== 2 || named[0] === named[1])) {
    refuse(`${path}.axes is [${axes}]. Name 'rows' and 'columns' once each.`);
  }
};

function assertLengthsFit({ length, minLength, maxLength, multiple }: LengthOptions, path: string): void {
  if (length !== undefined) {
    refuseUnused(minLength ?? maxLength ?? multiple, `${path}.minLength, maxLength or multiple`, 'beside length');
  }
  if (minLength !== undefined && maxLength !== undefined && minLength > maxLength) {
    refuse(`${path}.minLength (${minLength}) exceeds maxLength (${maxLength}). Lower it.`);
  }
}

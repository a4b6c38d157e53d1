/** The arguments of an extractor's call, as against the keys that it is made with. */
import { warn } from '../../config/advice.js';
import { anything, boolean, integer, oneOf, refuse } from '../../config/check.js';
import type { LengthOptions } from '../../config/model-input.js';
import { checkArguments, orNone } from '../arguments.js';
import type { HuggingFaceArguments } from './types.js';

export function checkCall(call: HuggingFaceArguments): void {
  const length = orNone(integer(1, 2 ** 28));
  checkArguments(call, {
    padding: anything,
    truncation: anything,
    max_length: length,
    pad_to_multiple_of: length,
    do_normalize: orNone(boolean),
    do_normalize_per_mel_bins: boolean,
    center: boolean,
    sampling_rate: anything,
    return_tensors: anything,
    return_attention_mask: anything,
  });
}

/** What transformers' `pad` does to a batch of one clip. `defaults` are those of the class's call. */
export function lengthOf(call: HuggingFaceArguments, defaults: HuggingFaceArguments = {}): LengthOptions | undefined {
  const { padding = defaults.padding ?? true, truncation = defaults.truncation ?? false } = call;
  const { pad_to_multiple_of: multiple = defaults.pad_to_multiple_of } = call;
  oneOf(true, false, 'longest', 'max_length', 'do_not_pad')(padding, 'padding');
  boolean(truncation, 'truncation');

  const isFilled = padding === 'max_length';
  const maxLength = call.max_length ?? defaults.max_length ?? 0;
  if (!maxLength && (isFilled || truncation)) refuse("truncation and padding 'max_length' need max_length. Add it.");
  const step = multiple ?? 1;
  const limit = step * Math.ceil(maxLength / step);
  if (isFilled) return truncation ? { length: limit } : { minLength: limit };

  const isRounded = step > 1 && (padding === true || padding === 'longest');
  if (!truncation && !isRounded) return undefined;
  return { maxLength: truncation ? limit : undefined, multiple: isRounded ? step : undefined };
}

/** For a class that masks its padding, or counts frames before it cuts. */
export function refuseLength(call: HuggingFaceArguments): void {
  if (lengthOf(call))
    refuse('This extractor is copied only for whole clips. Remove max_length and pad_to_multiple_of.');
}

/**
 * An argument of the call. Configs were once the only place to give it, so `special`, the value that is not the
 * default, is obeyed there too.
 */
export function argumentOf<Name extends keyof HuggingFaceArguments>(
  name: Name,
  special: HuggingFaceArguments[Name],
  call: HuggingFaceArguments,
  file: Record<string, unknown>,
): HuggingFaceArguments[Name] | undefined {
  if (call[name] !== undefined || file[name] !== special) return call[name];
  warn(
    `${name}: ${special} in the config is obeyed, but transformers ignores it there. ` +
      `Pass the ${name} of training's call in the second argument of presets.huggingFace, or with --arg.`,
  );
  return special;
}

import { MelstreamError } from '../../errors.js';

/** The file is in order, but there is nothing to be had from it here: it has no sound, or ffmpeg is missing. */
export class OutOfReach extends MelstreamError {
  constructor(message: string) {
    super('invalid-input', message);
  }
}

import { abortSignal, assertValid, callback, fields, number, refuseInput } from '../../config/check.js';
import { detect } from '../detect.js';
import type { FeatureSource } from '../detector.js';
import { NoteDetector } from './detector.js';
import type { NoteStart } from './sounding.js';

/** A note that has ended. */
export interface Note extends NoteStart {
  /** Seconds, on the clock of the frames' `time`. It is never after the next note's start. */
  end: number;
  /** How many notes just before this one were dropped, by `reset()` or because 10,000 were waiting for the loop. */
  skipped: number;
}

/** The options of `notes`. */
export interface NoteOptions {
  /**
   * Is called as soon as a note begins. The finished note has the same `start`. Its other values are taken from the
   * whole note, so after a scoop its `note` may differ.
   */
  onStart?: (note: NoteStart) => unknown;
  /** Seconds for which a pitch must hold to be a note, from 0.02 to 1. `onStart` waits that long. Default 0.03. */
  minDuration?: number;
  /** Ends the loop at once, with no further note. */
  signal?: AbortSignal;
}

const checkOptions = /* @__PURE__ */ fields<NoteOptions>({
  onStart: callback,
  minDuration: /* @__PURE__ */ number(0.02, 1),
  signal: abortSignal,
});

const MOST_WAITING = 10_000;
/** With frames further apart, a quick note could fall between them. */
const LONGEST_HOP_SECONDS = 0.05;

/**
 * The notes of one voice or instrument, each as it ends. The source needs the features `note`, `onset` and `rms`.
 * A pause, a flush and a close end the open note.
 *
 * @example
 * const analyzer = await createAnalyzer({ source: 'microphone', features: ['note', 'onset', 'rms'] });
 * for await (const { note, start, end } of notes(analyzer)) console.log(noteName(note), end - start);
 */
export function notes(
  source: FeatureSource<'note' | 'onset' | 'rms'>,
  options: NoteOptions = {},
): AsyncIterableIterator<Note> {
  assertValid(options, '', checkOptions);
  assertShortHop(source?.info?.hopDuration);
  const { onStart, minDuration = 0.03, signal } = options;
  const isListening = (): boolean => !signal?.aborted && !('state' in source && source.state === 'closed');
  const start = (note: NoteStart): unknown => isListening() && onStart?.(note);

  return detect<'note' | 'onset' | 'rms', Omit<Note, 'skipped'>>(source, {
    name: 'notes',
    features: ['note', 'onset', 'rms'],
    createDetector(info, end) {
      assertShortHop(info.hopDuration);
      return new NoteDetector(info, minDuration, { start, end });
    },
    capacity: () => MOST_WAITING,
    signal,
  });
}

function assertShortHop(hopSeconds: number): void {
  if (!(hopSeconds > LONGEST_HOP_SECONDS)) return;
  refuseInput(
    `notes() needs a frame at least every ${1000 * LONGEST_HOP_SECONDS} ms, and the source has one every ` +
      `${Math.round(1000 * hopSeconds)} ms. Lower stft.hopSize.`,
  );
}

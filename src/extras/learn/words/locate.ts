import { refuseInput } from '../../../config/check.js';
import { MAX_WORD_FRAMES, MIN_WORD_FRAMES } from '../model.js';
import { energyOf, WORD_HOP_SECONDS } from '../word-descriptors.js';

/** Frames from `start` up to, but without, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** A frame this far under the loudest is no part of the word. */
const WORD_RANGE_DB = 35;
/** A word must rise this far above the take's quietest frames. Steady noise varies by less. */
const MIN_RISE_DB = 10;
/** A quiet stretch this long is the room, and not a weak consonant. */
const ROOM_FRAMES = 30;
/** Over the median of that stretch. */
const ABOVE_ROOM_DB = 6;
/** The longest pause inside a word or phrase. A click that lies further off is left out. */
const MAX_PAUSE_FRAMES = 25;
/** The frames at each end of a take see the padding, so they are quieter than its sound. */
const EDGE_FRAMES = 2;

const powerRatio = (decibels: number): number => 10 ** (decibels / 10);
const largest = (values: readonly number[]): number => values.reduce((top, value) => Math.max(top, value), 0);

/** The room's energy, or 0 if the take is cut so close to its word that it shows nothing of the room. */
function roomEnergy(energies: readonly number[]): number {
  let quietest = energies;
  let quietestPeak = largest(energies) / powerRatio(MIN_RISE_DB);
  for (let end = ROOM_FRAMES; end <= energies.length; end++) {
    const stretch = energies.slice(end - ROOM_FRAMES, end);
    if (largest(stretch) >= quietestPeak) continue;
    quietest = stretch;
    quietestPeak = largest(stretch);
  }
  return quietest === energies ? 0 : [...quietest].sort((a, b) => a - b)[ROOM_FRAMES / 2]!;
}

/** Of the sounds between pauses, the one with the most energy. */
function strongestSound(energies: readonly number[]): Span {
  const faintest = largest(energies) / powerRatio(WORD_RANGE_DB);
  const threshold = Math.max(faintest, roomEnergy(energies) * powerRatio(ABOVE_ROOM_DB));
  const sounds: (Span & { energy: number })[] = [];
  for (const [frame, energy] of energies.entries()) {
    if (energy < threshold) continue;
    const last = sounds.at(-1);
    if (last && frame - last.end <= MAX_PAUSE_FRAMES) {
      last.end = frame + 1;
      last.energy += energy;
    } else {
      sounds.push({ start: frame, end: frame + 1, energy });
    }
  }
  return sounds.reduce((best, sound) => (sound.energy > best.energy ? sound : best));
}

/** Where the word lies among a take's `mel` frames. Throws if there is none; `path` names the take. */
export function locateWord(frames: readonly Float32Array[], path: string): Span {
  const energies = frames.map(energyOf);
  const peak = largest(energies);
  if (peak === 0) refuseInput(`${path} is silent. Check that the microphone is not muted, and record it again.`);

  const { start, end } = strongestSound(energies);
  const seconds = ((end - start) * WORD_HOP_SECONDS).toFixed(2);
  const limits = `A word takes ${MIN_WORD_FRAMES * WORD_HOP_SECONDS} to ${MAX_WORD_FRAMES * WORD_HOP_SECONDS} s`;
  if (end - start < MIN_WORD_FRAMES || end - start > MAX_WORD_FRAMES) {
    refuseInput(`The sound in ${path} lasts ${seconds} s. ${limits}: record it again, said once and in a quiet place.`);
  }
  const isSteady = energies.slice(EDGE_FRAMES, -EDGE_FRAMES).every((energy) => energy * powerRatio(MIN_RISE_DB) > peak);
  if (isSteady && end - start > 2 * ROOM_FRAMES) {
    refuseInput(
      `${path} holds a steady sound, and no word that stands out from it. Record it again, louder or nearer.`,
    );
  }
  return { start, end };
}

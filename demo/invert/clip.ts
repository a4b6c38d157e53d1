import { decodeFile } from '../common/decode.js';
import { record } from '../common/microphone.js';
import { find } from '../common/page.js';
import { peakOf } from '../common/peak.js';
import type { Source } from '../common/player.js';
import { resample, type Sound } from '../common/sound.js';
import type { Task } from '../common/task.js';
import { frontEnd, RATE } from './front-end.js';

const RECORDED_SECONDS = 4;
const LONGEST_SECONDS = 10;
const SHORTEST_SECONDS = 0.1;
/** Relative to full scale. A muted microphone or a dithered file seldom gives exact zeros. */
const SILENCE_DB = -70;

/** Draws on a canvas of its own, so that the last picture is still there if the recording fails. */
async function recordVisibly(microphone: MediaStream, task: Task): Promise<Sound> {
  const canvas = find<HTMLCanvasElement>('#live');
  canvas.hidden = false;
  try {
    return await record(microphone, task, { seconds: RECORDED_SECONDS, config: frontEnd(), canvas });
  } finally {
    canvas.hidden = true;
  }
}

async function read(source: Source, task: Task): Promise<Sound> {
  if (source instanceof MediaStream) return recordVisibly(source, task);
  if (!(source instanceof File)) return source;
  const { name, samples, rate, isCut } = await decodeFile(source, task, LONGEST_SECONDS);
  return { name: isCut ? `the first ${LONGEST_SECONDS} seconds of ${name}` : name, samples, rate };
}

/** The sound to take apart. It is at the front end's rate, so it has no treble that its rebuilt copies must lack. */
export async function takeClip(source: Source, task: Task): Promise<Sound> {
  const sound = await read(source, task);
  if (sound.samples.length < SHORTEST_SECONDS * sound.rate) {
    throw new Error(`There is less than ${SHORTEST_SECONDS} seconds of sound in ${sound.name}. Choose a longer file.`);
  }
  const clip = resample(sound, RATE);
  if (20 * Math.log10(peakOf(clip.samples)) < SILENCE_DB) {
    const remedy = source instanceof MediaStream ? 'Check that the microphone is not muted' : 'Choose another file';
    throw new Error(`There is only silence in ${clip.name}. ${remedy}.`);
  }
  return clip;
}

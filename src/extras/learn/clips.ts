import { describe, isA, refuseInput } from '../../config/check.js';
import { LARGEST_SAMPLE } from '../../engine/limits.js';

/** Examples of each class, under its label: mono samples in ±1. */
export type LabelledClips = Readonly<Record<string, readonly Float32Array[]>>;

/** One kernel holds a step for each class, and has room for few more. */
export const MAX_CLASSES = 200;

/** The pipeline takes a bad sample as silence. A model fitted to that would hide the fault, so here it is an error. */
export function checkClip(clip: Float32Array, path: string): void {
  if (!isA('Float32Array', clip)) {
    refuseInput(`${path} is ${describe(clip)}. Pass a Float32Array of mono audio in ±1.`);
  }
  if (clip.length === 0) refuseInput(`${path} has no samples. Record it again, or remove it.`);
  const bad = clip.findIndex((sample) => !(Math.abs(sample) < LARGEST_SAMPLE));
  if (bad >= 0) refuseInput(`${path}[${bad}] is ${clip[bad]}. Use samples in ±1, or remove the clip.`);
}

export function checkClipList(clips: readonly Float32Array[], path: string): void {
  if (!Array.isArray(clips)) refuseInput(`${path} is ${describe(clips)}. Pass an array of Float32Arrays.`);
  if (clips.length === 0) refuseInput(`${path} has no clips. Add at least one.`);
  for (const [index, clip] of clips.entries()) checkClip(clip, `${path}[${index}]`);
}

export function classPath(path: string, label: string): string {
  return `${path}[${describe(label)}]`;
}

/** Checks every clip, and returns the labels. */
export function checkClasses(clips: LabelledClips, path: string): string[] {
  if (!isA('Object', clips)) {
    refuseInput(`${path} is ${describe(clips)}. Pass an object with an array of clips under each label.`);
  }
  const labels = Object.keys(clips);
  if (labels.length < 2 || labels.length > MAX_CLASSES) {
    refuseInput(`A classifier needs 2 to ${MAX_CLASSES} classes, and ${path} has ${labels.length}.`);
  }
  for (const label of labels) checkClipList(clips[label]!, classPath(path, label));
  return labels;
}

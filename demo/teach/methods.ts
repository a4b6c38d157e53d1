import { type DmelModel, fitDmel, fitMixtures, type MixtureModel, type WordModel } from 'melstream/learn';
import { RATE } from './ear.js';
import { clipsOf, type Lesson } from './lessons.js';
import { fitWordLessons } from './words.js';

export type TaughtModel = WordModel | DmelModel | MixtureModel;

type Report = (fraction: number, status: string) => void;
type Method = (lessons: readonly Lesson[], report: Report, signal: AbortSignal) => Promise<TaughtModel>;

/** What one verdict is made from: 0.3 s. */
export const FRAMES = 30;
const CLIP_SAMPLES = RATE / 2;
const CLIP_STRIDE = RATE / 10;

/** A live window may start anywhere in a sound, so the classifier is shown many starts. */
function overlappingClips(take: Float32Array): Float32Array[] {
  const length = 1 + Math.floor((take.length - CLIP_SAMPLES) / CLIP_STRIDE);
  return Array.from({ length }, (_, at) => take.subarray(at * CLIP_STRIDE, at * CLIP_STRIDE + CLIP_SAMPLES));
}

export const methods: Record<TaughtModel['kind'], Method> = {
  words: (lessons, _report, signal) => fitWordLessons(lessons, signal),

  mixtures: (lessons, report, signal) => {
    const clips = clipsOf(lessons);
    const labels = Object.keys(clips);
    return fitMixtures(clips, {
      inputRate: RATE,
      config: { stft: { fftSize: 512, hopSize: 160, center: false }, mel: { bands: 40 }, mfcc: { count: 13 } },
      components: 4,
      signal,
      onProgress: ({ label }) => report(labels.indexOf(label) / labels.length, `Fitting “${label}”…`),
    });
  },

  dmel: (lessons, report, signal) => {
    const clips = Object.entries(clipsOf(lessons)).map(([label, list]) => [label, list.flatMap(overlappingClips)]);
    return fitDmel(Object.fromEntries(clips), {
      inputRate: RATE,
      frames: FRAMES,
      // Clips that overlap the training clips would be no test.
      validation: 0,
      epochs: 30,
      signal,
      onProgress: ({ epoch, epochs, windowDuration }) =>
        report(epoch / epochs, `Epoch ${epoch}: the window is ${Math.round(1000 * windowDuration)} ms`),
    });
  },
};

/** Says what kind of model it is, and all that it knows. */
export function describeModel(model: TaughtModel): string {
  const names = new Intl.ListFormat('en').format(model.labels.map((label) => `“${label}”`));
  if (model.kind === 'words') return `Listens for ${names}.`;
  if (model.kind === 'mixtures') return `Gaussian mixtures for ${names}.`;
  const { stft, sampleRate } = model.config;
  const summary = `DMEL for ${names}, with a window of ${Math.round((6000 * stft!.gaussianWidth!) / sampleRate!)} ms.`;
  return model.outlines ? summary : `${summary} It always names one of them: fit it again to get “none of these”.`;
}

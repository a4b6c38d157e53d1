export { type Classification, type Classifier, createClassifier } from './classifier.js';
export type { LabelledClips } from './clips.js';
export { type Dmel, type DmelOptions, dmel } from './dmel.js';
export type { DmelConfig } from './dmel-config.js';
export { type FitBasisOptions, fitBasis } from './fit-basis.js';
export { type DmelProgress, type FitDmelOptions, fitDmel } from './fit-dmel.js';
export { type FitMixturesOptions, fitMixtures, type MixtureProgress } from './fit-mixtures.js';
export { loadModel } from './load-model.js';
export type { BasisModel, DmelModel, MixtureModel, Model } from './model.js';

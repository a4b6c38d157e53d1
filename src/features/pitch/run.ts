import type { LoopSet } from '../../engine/kernel.js';
import { wasmText } from './generated/wasm.js';
import { crossSpectrum, crossSpectrumFields, similarity, similarityFields } from './run/correlation.js';
import { voicingCues } from './run/cues.js';
import { heldNote } from './run/held-note.js';
import { removeHum } from './run/hum.js';
import { lowCandidates } from './run/low-candidates.js';
import { lowSimilarity, lowSimilarityFields } from './run/low-similarity.js';
import { newNote } from './run/new-note.js';
import { findPeaks, peaksFields } from './run/peaks.js';
import { residue, residueFields } from './run/residue.js';
import { spanFields, takeSpan } from './run/span.js';
import { track } from './run/track.js';
import { voicing } from './run/voicing.js';
import { wideCandidates, wideCandidatesFields } from './run/wide-candidates.js';

export const loops: LoopSet = {
  js: {
    removeHum,
    takeSpan,
    crossSpectrum,
    similarity,
    findPeaks,
    lowSimilarity,
    wideCandidates,
    lowCandidates,
    track,
    voicingCues,
    residue,
    newNote,
    heldNote,
    voicing,
  },
  simd: {
    wasmText,
    fields: {
      takeSpan: spanFields,
      crossSpectrum: crossSpectrumFields,
      similarity: similarityFields,
      findPeaks: peaksFields,
      lowSimilarity: lowSimilarityFields,
      wideCandidates: wideCandidatesFields,
      residue: residueFields,
    },
  },
};

import { fieldsOf, opOf, STEP_BYTES } from '../../../engine/simd/assembly/step';
import { CrossSpectrumStep, crossSpectrum, SimilarityStep, similarity } from './correlation';
import { LowSimilarityStep, lowSimilarity } from './low-similarity';
import { findPeaks, PeaksStep } from './peaks';
import { ResidueStep, residue } from './residue';
import { SpanStep, takeSpan } from './span';
import { WideCandidatesStep, wideCandidates } from './wide-candidates';

enum Op {
  TakeSpan,
  CrossSpectrum,
  Similarity,
  FindPeaks,
  LowSimilarity,
  WideCandidates,
  Residue,
}

/** Runs the steps from address `first` to address `last`. */
export function run(first: usize, last: usize, _start: i32, _end: i32): void {
  for (let step = first; step <= last; step += STEP_BYTES) {
    switch (opOf(step)) {
      case Op.TakeSpan:
        takeSpan(fieldsOf<SpanStep>(step));
        break;
      case Op.CrossSpectrum:
        crossSpectrum(fieldsOf<CrossSpectrumStep>(step));
        break;
      case Op.Similarity:
        similarity(fieldsOf<SimilarityStep>(step));
        break;
      case Op.FindPeaks:
        findPeaks(fieldsOf<PeaksStep>(step));
        break;
      case Op.LowSimilarity:
        lowSimilarity(fieldsOf<LowSimilarityStep>(step));
        break;
      case Op.WideCandidates:
        wideCandidates(fieldsOf<WideCandidatesStep>(step));
        break;
      case Op.Residue:
        residue(fieldsOf<ResidueStep>(step));
    }
  }
}

/** Decides whether the period is a pitch: at once if it is clear, and otherwise when it has held for a while. */
export interface VoicingStep {
  op: 'voicing';
  hz: Float32Array;
  confidence: Float32Array;
  minConfidence: number;
  clearConfidence: number;
  framesToHold: number;
  /** The largest change from one frame to the next, as a share of the frequency, at which a pitch holds. */
  holdTolerance: number;
  /** What is left of hum, or rings in its filter, is no note. 0 for no mains. */
  mainsHz: number;
  mainsTolerance: number;
  tuningHz: number;
  previousHz: Float32Array;
  framesHeld: Int32Array;
  pitch: Float32Array;
  note: Float32Array;
}

export function voicing(step: VoicingStep): void {
  const { mainsHz, framesToHold, previousHz, framesHeld, pitch, note } = step;
  const hz = step.hz[0]!;
  const confidence = step.confidence[0]!;
  const isHum = Math.abs(hz - mainsHz) <= step.mainsTolerance * mainsHz;
  const isCandidate = hz > 0 && confidence >= step.minConfidence && !isHum;

  const holds = isCandidate && Math.abs(hz - previousHz[0]!) <= step.holdTolerance * hz;
  framesHeld[0] = holds ? Math.min(framesHeld[0]! + 1, framesToHold) : 0;
  previousHz[0] = isCandidate ? hz : 0;

  const isPitch = isCandidate && (confidence >= step.clearConfidence || framesHeld[0] === framesToHold);
  pitch[0] = isPitch ? hz : 0;
  note[0] = isPitch ? 69 + 12 * Math.log2(hz / step.tuningHz) : 0;
}

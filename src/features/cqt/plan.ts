import { refuse } from '../../config/check.js';
import type { Family } from '../../plan/family.js';
import type { Signal, Stage } from '../../plan/graph.js';
import { frameCentre, secondsPastCentre } from '../../plan/intake.js';
import type { Row } from '../../plan/matrix.js';
import { addLevels, halvingDelay, halvingFilters } from '../halving/plan.js';
import { divide, largest } from '../scaling/plan.js';
import { octaveFilters, plainTransform } from './filters.js';
import { type Bank, type Octave, resolveBank, splitIntoOctaves } from './octaves.js';
import type { CqtSettings } from './options.js';
import type { ConstantQStep, RecallStep } from './run.js';

const PITCH_CLASSES = 12;
const SEMITONES_FROM_C_TO_A = 9;

/** Which samples the octaves take. Both fields count samples at the full rate, back from the end of a frame. */
interface Timing {
  /** To the end of each octave's FFT. */
  delays: number[];
  /** To the centre of the lowest bin's filter. */
  centre: number;
}

const filterBank: Stage<Bank, CqtSettings> = (graph) => resolveBank(graph.config);

const cqt: Stage<Signal, CqtSettings> = (graph) => {
  const { config } = graph;
  const bank = graph.need(filterBank);
  const octaves = splitIntoOctaves(bank, config);
  const halvings = halvingFilters(octaves, config.sampleRate);
  const leastDelays = octaves.map(({ depth }) => halvingDelay(halvings, depth) + ((2 ** depth) >> 1));
  const { delays, centre } =
    bank.align === 'center' ? centerTiming(octaves, leastDelays, config) : newestTiming(bank, leastDelays, config);

  const historyAt = (depth: number): number => {
    const spans = octaves.map((octave, index) =>
      octave.depth === depth ? Math.ceil(delays[index]! / 2 ** depth) + octave.fftSize + 1 : 0,
    );
    return Math.max(...spans);
  };
  const levels = addLevels(graph, halvings, historyAt);

  const values = new Float32Array(bank.bins);
  for (const [index, octave] of octaves.entries()) {
    const { output: samples } = graph.add<RecallStep>({
      op: 'recall',
      level: levels[octave.depth]!,
      stride: 2 ** octave.depth,
      streamLength: levels[0]!.count,
      delay: delays[index]!,
      output: new Float32Array(octave.fftSize),
    });
    const spectrum = graph.add(plainTransform(samples));
    graph.add<ConstantQStep>({
      op: 'constantQ',
      real: spectrum.output,
      imaginary: spectrum.imaginary!,
      ...octaveFilters(octave, bank, config),
      output: values.subarray(octave.firstBin, octave.firstBin + octave.frequencies.length),
    });
  }
  const lag = centre / config.sampleRate - secondsPastCentre(config);
  return { values, unit: 'amplitude', frequencies: Float32Array.from(bank.frequencies), lag };
};

/** All octaves are centred on the latest multiple of the hop, counted from the first sample, that all can reach. */
function centerTiming(octaves: Octave[], leastDelays: number[], settings: CqtSettings): Timing {
  const { stft, padding } = settings;
  const halfSpans = octaves.map(({ fftSize, depth }) => (fftSize / 2) * 2 ** depth);
  // Short filters could run ahead of the frame's time, and would then skip the start of the stream.
  const frameTime = stft.frameSize - frameCentre(settings);
  const leastCentre = Math.max(frameTime, ...halfSpans.map((halfSpan, index) => halfSpan + leastDelays[index]!));
  const firstFrameEnd = stft.frameSize - padding.before - padding.silence;
  const centre = firstFrameEnd + stft.hopSize * Math.ceil((leastCentre - firstFrameEnd) / stft.hopSize);
  return { delays: halfSpans.map((halfSpan) => centre - halfSpan), centre };
}

function newestTiming({ q, minHz }: Bank, leastDelays: number[], { sampleRate }: CqtSettings): Timing {
  const longestFilter = (q * sampleRate) / minHz;
  return { delays: leastDelays, centre: leastDelays.at(-1)! + longestFilter / 2 };
}

/** The lowest bin counts as the note nearest to it, and each note takes the bins around its own. */
const chromaCqt: Stage<Signal, CqtSettings> = (graph) => {
  const { minHz, binsPerOctave, frequencies } = graph.need(filterBank);
  if (binsPerOctave % PITCH_CLASSES !== 0) {
    refuse(`cqt.binsPerOctave is ${binsPerOctave}, but chromaCqt needs whole bins for each note. Use 12, 24 or 36.`);
  }
  const lowestNote = SEMITONES_FROM_C_TO_A + Math.round(PITCH_CLASSES * Math.log2(minHz / graph.config.tuningHz));
  const noteOf = (bin: number): number => lowestNote + Math.round((PITCH_CLASSES * bin) / binsPerOctave);
  const rows = Array.from({ length: PITCH_CLASSES }, (_, pitchClass): Row => {
    const weights = frequencies.map((_, bin) => ((noteOf(bin) - pitchClass) % PITCH_CLASSES === 0 ? 1 : 0));
    return { first: 0, weights };
  });

  const { values, lag } = graph.need(cqt);
  const output = graph.product(rows, values);
  return { values: divide(graph, output, largest(graph, output)), lag };
};

export const family: Family = {
  vectors: { cqt, chromaCqt },
};

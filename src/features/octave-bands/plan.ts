import type { Family } from '../../plan/family.js';
import type { Signal, Stage } from '../../plan/graph.js';
import { secondsPastCentre } from '../../plan/intake.js';
import { addLevels, type Demand, halvingDelay, halvingFilters } from '../halving/plan.js';
import { A1, A2, BANK_SIZE, GAIN, LANES, SECTION_SIZE, SMOOTHING } from './assembly/layout.js';
import { aWeighting, type Band, listBands } from './bands.js';
import { bandPass } from './butterworth.js';
import type { OctaveBandSettings } from './options.js';
import type { BandPassStep, MeterStep } from './run.js';

/** Of a bank's rate. Bands nearer to a half would be bent out of shape, and need longer filters to halve the rate. */
const HIGHEST_EDGE = 0.2;
/** A sine's power swings at twice its frequency. Smoothing it twice over this many periods leaves 0.1 dB of that. */
const SMOOTHING_PERIODS = 0.5;
const FULL_SCALE_SINE_POWER = 0.5;
/** −120 dB. */
const POWER_FLOOR = 1e-12;

/** Neighbouring bands that are filtered together, at the lowest rate that suits the highest of them. */
interface Bank extends Demand {
  bands: Band[];
}

const octaveBands: Stage<Signal, OctaveBandSettings> = (graph) => {
  const { sampleRate, stft } = graph.config;
  const { attackSeconds = 0.01, releaseSeconds = 0.125, weighting = 'none' } = graph.config.octaveBands ?? {};
  const bands = listBands(graph.config);
  const banks = groupIntoBanks(bands, sampleRate);
  const halvings = halvingFilters(banks, sampleRate);
  const levels = addLevels(graph, halvings);

  const memory = new Float32Array(banks.length * BANK_SIZE);
  const columns: number[] = [];
  for (const [index, { bands, depth }] of banks.entries()) {
    const start = index * BANK_SIZE;
    for (const [lane, band] of bands.entries()) {
      writeFilter(memory.subarray(start + lane), band, sampleRate / 2 ** depth);
      columns.push(start + lane);
    }
    const { samples, marks } = levels[depth]!;
    const bank = memory.subarray(start, start + BANK_SIZE);
    graph.addToStream<BandPassStep>({ op: 'bandPass', samples, marks, bank });
  }

  const hopSeconds = stft.hopSize / sampleRate;
  const weightOf = ({ centreHz }: Band): number => (weighting === 'A' ? aWeighting(centreHz) : 1);
  const { output: power } = graph.add<MeterStep>({
    op: 'meter',
    banks: memory,
    columns: Int32Array.from(columns),
    gains: Float32Array.from(bands, (band) => weightOf(band) / FULL_SCALE_SINE_POWER),
    attack: 1 - Math.exp(-hopSeconds / attackSeconds),
    release: 1 - Math.exp(-hopSeconds / releaseSeconds),
    output: new Float32Array(bands.length),
  });
  const values = new Float32Array(bands.length);
  graph.add({ op: 'log', input: power, output: values, offset: 0, floor: POWER_FLOOR, gain: 10 / Math.LN10, bias: 0 });

  const halvingSeconds = halvingDelay(halvings, banks[0]!.depth) / sampleRate;
  const lag = halvingSeconds + responseSeconds(bands[0]!) + hopSeconds / 2 - secondsPastCentre(graph.config);
  return { values, unit: 'dB', frequencies: Float32Array.from(bands, ({ centreHz }) => centreHz), lag };
};

/** From low to high. Only the lowest bank has lanes to spare, as its rate makes them cheap. */
function groupIntoBanks(bands: Band[], sampleRate: number): Bank[] {
  const banks: Bank[] = [];
  for (let end = bands.length; end > 0; end -= LANES) {
    const topHz = bands[end - 1]!.highHz;
    const depth = Math.max(0, Math.floor(Math.log2((HIGHEST_EDGE * sampleRate) / topHz)));
    banks.unshift({ bands: bands.slice(Math.max(0, end - LANES), end), depth, topHz });
  }
  return banks;
}

function writeFilter(column: Float32Array, band: Band, rate: number): void {
  for (const [index, { gain, a1, a2 }] of bandPass(band, rate).entries()) {
    const section = index * SECTION_SIZE;
    column[section + GAIN] = gain;
    column[section + A1] = a1;
    column[section + A2] = a2;
  }
  column[SMOOTHING] = 1 - Math.exp(-band.centreHz / (SMOOTHING_PERIODS * rate));
}

/** The group delay of a band's filter at its centre, and that of the two smoothers. */
function responseSeconds({ lowHz, centreHz, highHz }: Band): number {
  return 2 / (Math.PI * (highHz - lowHz)) + (2 * SMOOTHING_PERIODS) / centreHz;
}

export const family: Family = {
  vectors: { octaveBands },
};

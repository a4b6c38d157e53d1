import type { Analyzer, Feature, StreamInfo } from 'melstream';
import { find, showText } from '../common/page.js';

type Info = Omit<StreamInfo, 'features'>;

const REFRESH_MILLISECONDS = 250;
const STATES = {
  running: 'Live',
  paused: 'Stopped',
  suspended: 'Waiting',
  interrupted: 'Interrupted',
  closed: 'Closed',
};

let timer: ReturnType<typeof setTimeout> | undefined;

function showStream(state: string, transport: string, losses: string | number): void {
  showText('#state', state);
  find('#state').classList.toggle('live', state === STATES.running);
  showText('#transport', transport);
  showText('#losses', losses);
}

export function showInfo({ kernel, sampleRate, hopDuration, emptyBands }: Info): void {
  showText('#kernel', kernel);
  showText('#rate', `${sampleRate / 1000} kHz · ${Math.round(1 / hopDuration)} frames/s`);
  const remedy = 'Use a larger FFT, or fewer bands.';
  showText('#empty-bands', emptyBands.length > 0 ? `Bands with no FFT bin: ${emptyBands.length}. ${remedy}` : '');
}

export function showFileStatus(info: Info): void {
  clearTimeout(timer);
  showStream('File', '–', '–');
  showInfo(info);
}

/** Keeps the analyzer's facts on show, until a file or another analyzer takes its place. */
export function followStream<F extends Feature>(analyzer: Analyzer<F>): void {
  clearTimeout(timer);
  const { state, info, stats } = analyzer;
  showStream(STATES[state], info.transport, stats.dropped);
  showInfo(info);
  if (state !== 'closed') timer = setTimeout(() => followStream(analyzer), REFRESH_MILLISECONDS);
}

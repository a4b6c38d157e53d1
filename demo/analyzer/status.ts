import type { Analyzer, Feature, StreamInfo } from 'melstream';
import { find } from '../common/page.js';

const STATES = {
  running: 'Live',
  paused: 'Stopped',
  suspended: 'Waiting',
  interrupted: 'Interrupted',
  closed: 'Closed',
};

function show(selector: string, text: string | number): void {
  const element = find(selector);
  // A screen reader would repeat a status that is written again.
  if (element.textContent !== String(text)) element.textContent = String(text);
}

export function showInfo({ kernel, sampleRate, hopDuration, emptyBands }: Omit<StreamInfo, 'features'>): void {
  show('#kernel', kernel);
  show('#rate', `${sampleRate / 1000} kHz · ${Math.round(1 / hopDuration)} frames/s`);
  const remedy = 'Use a larger FFT, or fewer bands.';
  show('#empty-bands', emptyBands.length > 0 ? `Bands with no FFT bin: ${emptyBands.length}. ${remedy}` : '');
}

export function showStream<F extends Feature>(analyzer: Analyzer<F>): void {
  const refresh = (): void => {
    const { state, info, stats } = analyzer;
    show('#state', STATES[state]);
    find('#state').classList.toggle('live', state === 'running');
    show('#transport', info.transport);
    show('#losses', stats.dropped);
    showInfo(info);
    if (state !== 'closed') setTimeout(refresh, 250);
  };
  refresh();
}

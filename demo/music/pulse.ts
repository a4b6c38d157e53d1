import type { Analyzer } from 'melstream';
import { find } from '../common/page.js';

type Beats = Pick<Analyzer<'beatPhase' | 'tempo'>, 'subscribe' | 'state'>;

/**
 * Makes the lamp throb with the beat until the analyzer closes. A frame tells of the past, so its phase is carried
 * forward to the present: the lamp then lights on the beat, and not after it.
 */
export function showPulse(analyzer: Beats, clock: { currentTime: number }): void {
  const lamp = find('#pulse');
  let newest = { time: 0, beatPhase: 0, tempo: 0 };
  analyzer.subscribe((frame) => {
    newest = frame;
  });

  const draw = (): void => {
    const { time, beatPhase, tempo } = newest;
    const phase = (beatPhase + ((clock.currentTime - time) * tempo) / 60) % 1;
    const isBeating = tempo > 0 && analyzer.state === 'running';
    lamp.style.setProperty('--strength', isBeating ? ((1 - phase) ** 3).toFixed(3) : '0');
    if (analyzer.state !== 'closed') requestAnimationFrame(draw);
  };
  draw();
}

import { type Frame, noteName } from 'melstream';
import { find } from '../common/page.js';

const IN_TUNE_CENTS = 5;

const tuner = find('#tuner');
const [name, detail, needle, light] = [find('#note'), find('#pitch'), find('#needle'), find('#onset')];

export function showPitch({ pitch, note, onset }: Pick<Frame, 'pitch' | 'note' | 'onset'>): void {
  const cents = Math.round(100 * (note - Math.round(note)));
  name.textContent = pitch ? noteName(note).replace('#', '♯') : '–';
  detail.textContent = pitch ? `${pitch.toFixed(1)} Hz · ${cents < 0 ? '−' : '+'}${Math.abs(cents)} cents` : 'No pitch';
  needle.style.setProperty('--cents', String(cents));
  tuner.dataset.tuning = !pitch ? 'none' : Math.abs(cents) <= IN_TUNE_CENTS ? 'in' : 'off';
  if (onset) light.animate({ opacity: [1, 0] }, { duration: 350, easing: 'ease-in' });
}

import type { Config, Frame } from 'melstream';
import { find } from '../common/page.js';

const NOTE_NAMES = 'C C♯ D D♯ E F F♯ G G♯ A A♯ B'.split(' ');
const IN_TUNE_CENTS = 5;
/** The lowest string of a bass guitar. */
const LOW_E_HZ = 41.2;

const tuner = find('#tuner');
const [name, detail, needle, light] = [find('#note'), find('#pitch'), find('#needle'), find('#onset')];

export function showPitch({ pitch, note, onset }: Pick<Frame, 'pitch' | 'note' | 'onset'>): void {
  const nearest = Math.round(note);
  const cents = Math.round(100 * (note - nearest));
  name.textContent = pitch ? `${NOTE_NAMES[nearest % 12]}${Math.floor(nearest / 12) - 1}` : '–';
  detail.textContent = pitch ? `${pitch.toFixed(1)} Hz · ${cents < 0 ? '−' : '+'}${Math.abs(cents)} cents` : 'No pitch';
  needle.style.setProperty('--cents', String(cents));
  tuner.dataset.tuning = !pitch ? 'none' : Math.abs(cents) <= IN_TUNE_CENTS ? 'in' : 'off';
  if (onset) light.animate({ opacity: [1, 0] }, { duration: 350, easing: 'ease-in' });
}

/** A pitch is found only if a frame holds two of its periods. */
export function showPitchLimit({ sampleRate, stft }: Config): void {
  const seconds = (stft?.placement === 'start' ? stft.windowSize! : stft!.fftSize!) / sampleRate!;
  const lowestHz = 2 / seconds;
  const limit = `A ${Math.round(1000 * seconds)} ms window is too short for pitches under ${Math.round(lowestHz)} Hz.`;
  find('#short-window').textContent = lowestHz > LOW_E_HZ ? `${limit} Raise the FFT size.` : '';
}

const PITCH_CLASSES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];

export interface Tick {
  /** From 0 at the axis's low end to 1 at its high end. */
  position: number;
  label: string;
}

/** The least of 1, 2, 5, 10, 20… (or 0.5, 0.2…) that is at least `step`. */
export function roundStep(step: number): number {
  const decade = 10 ** Math.floor(Math.log10(step));
  return decade * ([1, 2, 5].find((multiple) => multiple * decade >= step) ?? 10);
}

/** Round numbers from `min` to `max`, at least `leastStep` apart. */
export function roundNumbers(min: number, max: number, leastStep: number): number[] {
  const step = roundStep(leastStep);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Keeps each tick that lies on the axis and is `spacing` away from those before it in the list. */
export function thinOut(ticks: readonly Tick[], spacing: number): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticks) {
    const isClear = kept.every(({ position }) => Math.abs(position - tick.position) >= spacing);
    if (isClear && tick.position >= 0 && tick.position <= 1) kept.push(tick);
  }
  return kept;
}

export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e5);
  return (isPlain ? String(rounded) : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}

export function pitchClassName(note: number): string {
  return PITCH_CLASSES.at(note % 12)!;
}

/** Of a MIDI number: 69 is A4. */
export function noteLabel(note: number): string {
  return pitchClassName(note) + (Math.floor(note / 12) - 1);
}

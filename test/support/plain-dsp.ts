// The textbook formulas in float64, slow and plain, sharing nothing with the library.

export const range = (length: number) => Array.from({ length }, (_, index) => index);

export function plainWindow({ window, windowSize, symmetric, gaussianWidth }) {
  const period = symmetric ? windowSize - 1 : windowSize;
  return range(windowSize).map((n) => {
    const cos = (multiple) => Math.cos((2 * Math.PI * multiple * n) / period);
    return {
      hann: Math.sin((Math.PI * n) / period) ** 2,
      hamming: 0.54 - 0.46 * cos(1),
      blackman: 0.42 - 0.5 * cos(1) + 0.08 * cos(2),
      povey: Math.abs(Math.sin((Math.PI * n) / period)) ** 1.7,
      rectangular: 1,
      gaussian: Math.exp(-((n - period / 2) ** 2) / (2 * gaussianWidth ** 2)),
    }[window];
  });
}

export function plainPower(frame: ArrayLike<number>, fftSize: number, bins = range((fftSize >> 1) + 1)) {
  const radians = range(fftSize).map((step) => (2 * Math.PI * step) / fftSize);
  const [cos, sin] = [radians.map(Math.cos), radians.map(Math.sin)];
  return bins.map((bin) => {
    let re = 0;
    let im = 0;
    for (let n = 0; n < frame.length; n++) {
      const step = (bin * n) % fftSize;
      re += frame[n] * cos[step];
      im -= frame[n] * sin[step];
    }
    return re * re + im * im;
  });
}

export function plainFilters({ bands, minHz, maxHz, scale, triangles, norm }, rate: number, fftSize: number) {
  const toMel = {
    linear: (hz) => hz,
    htk: (hz) => 1127 * Math.log(1 + hz / 700),
    slaney: (hz) => (hz < 1000 ? (3 * hz) / 200 : 15 + (27 * Math.log(hz / 1000)) / Math.log(6.4)),
  }[scale];
  const toHz = (mel) => {
    let [low, high] = [0, rate];
    for (let turn = 0; turn < 100; turn++) {
      if (toMel((low + high) / 2) < mel) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    return high;
  };
  const corners = range(bands + 2).map((at) => toHz(toMel(minHz) + ((toMel(maxHz) - toMel(minHz)) * at) / (bands + 1)));
  const axis = { hz: (hz) => hz, mel: toMel, nearestBin: (hz) => Math.round((hz * fftSize) / rate) }[triangles];
  return range(bands).map((band) => {
    const [low, top, high] = corners.slice(band, band + 3).map(axis);
    return range((fftSize >> 1) + 1).map((bin) => {
      const at = axis((bin * rate) / fftSize);
      const weight = at === top ? 1 : Math.max(0, at < top ? (at - low) / (top - low) : (high - at) / (high - top));
      return norm === 'area' ? (2 * weight) / (corners[band + 2] - corners[band]) : weight;
    });
  });
}

export const multiply = (matrix: number[][], vector: ArrayLike<number>) =>
  matrix.map((row) => row.reduce((sum, weight, column) => sum + weight * vector[column], 0));

export function plainDct(bands: ArrayLike<number>, count: number, lifter = 0) {
  const matrix = range(count).map((k) =>
    range(bands.length).map(
      (n) =>
        Math.sqrt((k ? 2 : 1) / bands.length) *
        Math.cos((Math.PI * k * (2 * n + 1)) / (2 * bands.length)) *
        (lifter ? 1 + (lifter / 2) * Math.sin((Math.PI * k) / lifter) : 1),
    ),
  );
  return multiply(matrix, bands);
}

/** Pads by laying reflected copies beside the signal. */
export function plainPad(signal: number[], mode: string, before: number, after: number) {
  const extend = (values: number[], count: number) => {
    if (mode === 'zeros') return range(count).map(() => 0);
    if (mode === 'edge' || values.length === 1) return range(count).map(() => values.at(-1));
    const extension = [];
    for (let copy = [...values]; extension.length < count; ) {
      copy = copy.toReversed();
      extension.push(...copy.slice(mode === 'reflect' ? 1 : 0));
    }
    return extension.slice(0, count);
  };
  const left = extend(signal.toReversed(), Math.max(0, before)).toReversed();
  const padded = [...left, ...signal, ...extend(signal, Math.max(0, after))];
  return padded.slice(Math.max(0, -before), Math.max(0, padded.length + Math.min(0, after)));
}

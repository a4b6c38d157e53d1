import { interpolateGreys, interpolateInferno, interpolateMagma, interpolateViridis } from 'd3-scale-chromatic';
import { type Check, listOf, oneOf, rule } from '../../config/check.js';
import { type Context, createContext, isColor } from '../canvas/context.js';

type ColorMapName = 'magma' | 'viridis' | 'inferno' | 'grey';
type Interpolator = (fraction: number) => string;

/** A name; CSS colours, evenly spaced from low to high; or a function from 0…1 to a CSS colour, such as d3's. */
export type ColorMap = ColorMapName | readonly string[] | Interpolator;

const NAMED: Record<ColorMapName, Interpolator> = {
  magma: interpolateMagma,
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  grey: (fraction) => interpolateGreys(1 - fraction),
};

const LEVELS = 256;

export const checkColor: Check = rule('a CSS colour', isColor);

export const checkColorMap: Check = (value, path) => {
  if (typeof value !== 'function') {
    (Array.isArray(value) ? listOf(checkColor, 2, 1024) : oneOf(...Object.keys(NAMED)))(value, path);
    return;
  }
  for (let level = 0; level < LEVELS; level++) {
    const fraction = level / (LEVELS - 1);
    checkColor(value(fraction), `${path}(${fraction})`);
  }
};

export interface Palette {
  /** One pixel wide, with the highest level at the top. */
  bar: Context['canvas'];
  /** Pixels as `ImageData` holds them, from the lowest level. */
  colors: Uint32Array;
  /** The same colours, for `fillStyle`. */
  cssColors: string[];
}

/** Lets the browser paint the map, so that every way to write a colour works. */
export function createPalette(map: ColorMap = 'magma'): Palette {
  const context = createContext(1, LEVELS);
  const colors = typeof map === 'string' ? NAMED[map] : map;
  if (typeof colors === 'function') {
    for (let level = 0; level < LEVELS; level++) {
      context.fillStyle = colors(level / (LEVELS - 1));
      context.fillRect(0, LEVELS - 1 - level, 1, 1);
    }
  } else {
    const gradient = context.createLinearGradient(0, LEVELS - 0.5, 0, 0.5);
    for (const [index, color] of colors.entries()) gradient.addColorStop(index / (colors.length - 1), color);
    context.fillStyle = gradient;
    context.fillRect(0, 0, 1, LEVELS);
  }
  const { data } = context.getImageData(0, 0, 1, LEVELS);
  const pixels = new Uint32Array(data.buffer).reverse();
  const cssColors = Array.from(pixels, (_, level) => {
    const [red, green, blue, alpha] = data.subarray(4 * level);
    return `rgb(${red} ${green} ${blue} / ${alpha! / 255})`;
  });
  return { bar: context.canvas, colors: pixels, cssColors };
}

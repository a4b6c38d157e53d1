import type { Column, Layout } from '../../plan/layout.js';

/** How one feature of one recording becomes a file. */
export interface Encoder {
  /** The start of the file. It is written again once `frames` is known, so its length must not depend on that. */
  header(frames: number): string | Uint8Array;
  /** Whole frames, of which the first has the index `first`. */
  rows(values: Float32Array, first: number): string | Uint8Array;
  footer(frames: number): string;
}

/** NumPy wants the data to start at a multiple of 64 bytes. */
const NPY_HEADER_BYTES = 128;

function npy({ width }: Column): Encoder {
  return {
    header(frames) {
      const magicAndVersion = '\x93NUMPY\x01\x00';
      const start = magicAndVersion + String.fromCharCode(NPY_HEADER_BYTES - magicAndVersion.length - 2, 0);
      const description = `{'descr': '<f4', 'fortran_order': False, 'shape': (${frames}, ${width}), }`;
      return Buffer.from(`${(start + description).padEnd(NPY_HEADER_BYTES - 1)}\n`, 'latin1');
    },
    rows: (values) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    footer: () => '',
  };
}

/** Nine digits bring any float32 back exactly. */
const decimal = (value: number): number => Number(value.toPrecision(9));

function textRows(width: number, line: (numbers: string, index: number) => string): Encoder['rows'] {
  return (values, first) => {
    let text = '';
    for (let at = 0; at < values.length; at += width) {
      text += line(Array.from(values.subarray(at, at + width), decimal).join(), first + at / width);
    }
    return text;
  };
}

function csv({ name, width, scalar }: Column, { firstTime, hopDuration }: Layout): Encoder {
  const names = scalar ? [name] : Array.from({ length: width }, (_, column) => `${name}_${column}`);
  return {
    header: () => `time,${names.join()}\n`,
    rows: textRows(width, (numbers, index) => `${Number((firstTime + index * hopDuration).toFixed(9))},${numbers}\n`),
    footer: () => '',
  };
}

function json({ name, width, unit }: Column, { sampleRate, firstTime, hopDuration }: Layout): Encoder {
  const facts = JSON.stringify({ version: 1, feature: name, unit, sampleRate, firstTime, hopDuration });
  return {
    header: () => `${facts.slice(0, -1)},"data":[`,
    rows: textRows(width, (numbers, index) => `${index > 0 ? ',' : ''}\n[${numbers}]`),
    footer: (frames) => `\n],"shape":[${frames},${width}]}\n`,
  };
}

/** By file extension. */
export const FORMATS = { npy, csv, json };
export type Format = keyof typeof FORMATS;

import { printable } from '../messages.js';
import type { Measures } from './measure.js';

/** How the results are printed. Each line comes as soon as its file is done. */
interface Table {
  header: string | undefined;
  line(file: string, measures: Measures): string;
}

const HEADINGS: Record<keyof Measures, string> = {
  lufsIntegrated: 'LUFS',
  loudnessRange: 'Range LU',
  maxTruePeak: 'Peak dBTP',
  maxMomentary: 'Max M',
  maxShortTerm: 'Max S',
  seconds: 'Seconds',
};
const KEYS = Object.keys(HEADINGS) as (keyof Measures)[];

const rounded = (value: number | undefined, digits: number): number | undefined =>
  value === undefined ? undefined : Number(value.toFixed(digits));

function aligned(cells: string[], file: string): string {
  const padded = KEYS.map((key, at) => cells[at]!.padStart(Math.max(6, HEADINGS[key].length)));
  return [...padded, file].join('  ');
}

/** The name comes last, so that the columns line up whatever its length. */
const table: Table = {
  header: aligned(Object.values(HEADINGS), 'File'),
  line(file, measures) {
    const cells = KEYS.map((key) => rounded(measures[key], 1)?.toFixed(1) ?? '-');
    return aligned(cells, printable(file));
  },
};

/** A spreadsheet would take such a name for a formula or a number. After `./` it is text, and still the same path. */
const LOOKS_LIKE_A_VALUE = /^([\s=+@]|-.|[\d.,:/%eE+-]+$)/;

const csv: Table = {
  header: ['file', ...KEYS].join(),
  line(file, measures) {
    const name = printable(LOOKS_LIKE_A_VALUE.test(file) && !file.startsWith('/') ? `./${file}` : file);
    return [`"${name.replaceAll('"', '""')}"`, ...KEYS.map((key) => rounded(measures[key], 2))].join();
  },
};

const jsonl: Table = {
  header: undefined,
  line(file, measures) {
    const values = KEYS.map((key) => [key, rounded(measures[key], 2) ?? null]);
    return JSON.stringify({ file, ...Object.fromEntries(values) });
  },
};

export const TABLES = { table, csv, jsonl };

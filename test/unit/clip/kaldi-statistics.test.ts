import { expect, it } from 'vitest';
import { readKaldiStatistics } from '../../../src/index.js';

// Four frames of two columns: 1, 1, 5, 5 and −2, 0, −2, 0.
const SUMS = [12, -4, 4, 52, 8, 0];
const EXPECTED = { mean: [3, -1], deviation: [2, 1] };
const TEXT = ' [\n  12 -4 4 \n  5.2e+01 8 0 ]\n';
const NETWORK = `<Nnet>
<Splice> 2 2
[ 0 ]
<AddShift> 2 2
<LearnRateCoef> 0 [ -3 1 ]
<Rescale> 2 2
<LearnRateCoef> 0 [ 0.5 1 ]
</Nnet>`;

function binary(type: string, values: Float32Array | Float64Array, rows = 2, key = ''): Buffer {
  const count = (value: number): Buffer => Buffer.concat([Buffer.of(4), Buffer.from(Int32Array.of(value).buffer)]);
  const header = [Buffer.from(`${key}\0B${type} `), count(rows), count(values.length / rows)];
  return Buffer.concat([...header, Buffer.from(values.buffer)]);
}

const DOUBLES = binary('DM', Float64Array.from(SUMS));

it.each([
  ['a binary matrix of doubles', DOUBLES],
  ['an ArrayBuffer', Uint8Array.from(DOUBLES).buffer],
  ['an archive of one matrix of floats', binary('FM', Float32Array.from(SUMS), 2, 'global ')],
  ['text', TEXT],
  ['text with a key, a byte-order mark and CRLF', Buffer.from(`\ufeffglobal ${TEXT.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 text', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 text', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ["FunASR's network", NETWORK],
])('reads %s', (_, file) => {
  expect(readKaldiStatistics(file)).toEqual(EXPECTED);
});

it.each([
  [DOUBLES.subarray(0, 9), 'ends inside its header'],
  [DOUBLES.subarray(0, -1), 'ends inside its matrix'],
  [Buffer.concat([DOUBLES, DOUBLES]), 'one for each speaker'],
  [binary('CM', Float32Array.from(SUMS)), "holds a 'CM'"],
  [binary('DM', Float64Array.from(SUMS), 3), 'has 3 rows'],
  [binary('DM', Float64Array.of(Number.NaN, 1, 1, 0)), 'not finite'],
  ['', 'is empty'],
  ['<!doctype html><title>Not found</title>', 'not one matrix'],
  [TEXT + TEXT, 'not one matrix'],
  ['[ 1 2 3\n 4 5 ]', 'differ in length'],
  ['[ 1,5 2\n 4 0 ]', "'1,5' is not a number"],
  ['[ 1 0\n 4 0 ]', 'counts no frames'],
  [NETWORK.slice(0, -12), '<Rescale> has no values'],
  [NETWORK.replace('0.5 1', '0.5'), 'differ in length'],
  [42, 'file is 42'],
])('refuses bad file %#', (file, words) => {
  expect(() => readKaldiStatistics(file)).toThrow(words);
});

// A reader that went back over such a run would take hours.
it('reads past long runs', () => {
  const spaces = ' '.repeat(2_000_000);
  expect(readKaldiStatistics(TEXT.replace('12 ', `12${spaces}`))).toEqual(EXPECTED);
  expect(() => readKaldiStatistics('<AddShift>'.repeat(500_000))).toThrow('has no values');
  expect(() => readKaldiStatistics('<AddShift>['.repeat(500_000))).toThrow('has no values');
});

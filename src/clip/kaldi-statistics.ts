import { legacyHookDecode } from '@exodus/bytes/encoding-browser.js';
import { describe, isA, refuseInput } from '../config/check.js';

/** Statistics from a training set, one value for each column. */
export interface KaldiStatistics {
  /** In the feature's own unit. */
  mean: number[];
  /** The square root of the variance, in the same unit. */
  deviation: number[];
}

/** As in Kaldi's apply-cmvn. */
const MIN_VARIANCE = 1e-20;
/** After the zero byte and 'B': 'DM ' or 'FM ', then the rows and the columns, each a size byte and an int32. */
const HEADER = { type: 2, rows: 6, columns: 11, bytes: 15 };

/**
 * Reads the mean and variance statistics (CMVN) that come with a Kaldi-style model: one matrix from
 * `compute-cmvn-stats`, binary or text, such as `cmvn.ark`; or FunASR's `am.mvn`.
 *
 * @example
 * const logMel = readKaldiStatistics(await (await fetch('cmvn.ark')).arrayBuffer());
 * const config = { ...presets.kaldi({ num_mel_bins: 80, input_scale: 32768 }), normalize: { logMel } };
 */
export function readKaldiStatistics(file: ArrayBuffer | Uint8Array | string): KaldiStatistics {
  const bytes = bytesOf(file);
  if (bytes.length === 0) refuseFile('the file is empty');
  // An archive puts a key and a space before the mark of a binary object.
  const mark = bytes.indexOf(0);
  const isBinary =
    mark >= 0 && String.fromCharCode(bytes[mark + 1] ?? 0) === 'B' && (mark === 0 || bytes[mark - 1] === 32);
  if (isBinary) return fromSums(readBinaryMatrix(bytes.subarray(mark)));
  const text = legacyHookDecode(bytes);
  return text.includes('<AddShift>') ? readNetwork(text) : fromSums(readTextMatrix(text));
}

function refuseFile(reason: string): never {
  return refuseInput(`These are not Kaldi's statistics: ${reason}. Pass the model's cmvn or .mvn file, whole.`);
}

function bytesOf(file: unknown): Uint8Array {
  if (typeof file === 'string') return new TextEncoder().encode(file);
  if (ArrayBuffer.isView(file)) return new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  if (isA('ArrayBuffer', file)) return new Uint8Array(file as ArrayBuffer);
  return refuseInput(`file is ${describe(file)}. Pass the file's bytes, or its text.`);
}

function readBinaryMatrix(bytes: Uint8Array): number[] {
  if (bytes.length < HEADER.bytes) refuseFile('the file ends inside its header');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const type = new TextDecoder().decode(bytes.subarray(HEADER.type, HEADER.type + 2));
  const valueBytes = { DM: 8, FM: 4 }[type] ?? refuseFile(`the file holds a '${type}', not a plain matrix`);
  const rows = view.getInt32(HEADER.rows, true);
  if (rows !== 2) refuseFile(`the matrix has ${rows} rows, not 2`);
  const length = rows * view.getInt32(HEADER.columns, true);
  const size = HEADER.bytes + length * valueBytes;
  if (bytes.length < size) refuseFile('the file ends inside its matrix');
  if (bytes.length > size) refuseFile('more follows the matrix, as in a file with one for each speaker');
  return Array.from({ length }, (_, index) => {
    const at = HEADER.bytes + index * valueBytes;
    return valueBytes === 8 ? view.getFloat64(at, true) : view.getFloat32(at, true);
  });
}

function readTextMatrix(text: string): number[] {
  const matrix = text.match(/^[^[]*\[([^\]]*)\]\s*$/)?.[1] ?? refuseFile('the text is not one matrix in brackets');
  const rows = matrix
    .split(/[\r\n]+/)
    .map(readNumbers)
    .filter((row) => row.length > 0);
  if (rows.length !== 2) refuseFile(`the matrix has ${rows.length} rows, not 2`);
  if (rows[0]!.length !== rows[1]!.length) refuseFile('its two rows differ in length');
  return rows.flat();
}

function readNumbers(text: string): number[] {
  return (text.match(/\S+/g) ?? []).map((word) => {
    return Number.isFinite(Number(word)) ? Number(word) : refuseFile(`${describe(word)} is not a number`);
  });
}

/** The first row is each column's sum, then the count of frames. The second is the sums of squares, then a zero. */
function fromSums(values: number[]): KaldiStatistics {
  const columns = values.length / 2 - 1;
  const frames = values[columns]!;
  if (columns < 1 || !(frames >= 1)) refuseFile('the matrix counts no frames');
  if (!values.every(Number.isFinite)) refuseFile('a value is not finite');
  const mean = values.slice(0, columns).map((sum) => sum / frames);
  const deviation = mean.map((centre, column) => {
    const variance = values[columns + 1 + column]! / frames - centre ** 2;
    return Math.sqrt(Math.max(variance, MIN_VARIANCE));
  });
  return { mean, deviation };
}

/** A network of two layers, which gives (x + shift) · scale. */
function readNetwork(text: string): KaldiStatistics {
  const vectorOf = (layer: string): number[] => {
    const start = text.indexOf(`<${layer}>`);
    const values = start < 0 ? undefined : text.slice(start).match(/^[^[]*\[([^\]]*)\]/)?.[1];
    return readNumbers(values ?? refuseFile(`<${layer}> has no values`));
  };
  const shifts = vectorOf('AddShift');
  const scales = vectorOf('Rescale');
  if (shifts.length !== scales.length || shifts.length === 0) refuseFile('<AddShift> and <Rescale> differ in length');
  if (scales.some((scale) => scale <= 0)) refuseFile('a value of <Rescale> is not positive');
  return { mean: shifts.map((shift) => -shift), deviation: scales.map((scale) => 1 / scale) };
}

import { refuseInput } from '../../config/check.js';
import type { FeatureMatrix } from '../../features/frame.js';

const MAGIC = '\x93NUMPY';
const MAJOR_VERSION_AT = 6;
const HEADER_LENGTH_AT = 8;
const SAVE_AGAIN = 'Save it again with numpy.save.';

interface Header {
  type: string;
  isFortranOrder: boolean;
  shape: number[];
  /** Where the values begin. */
  end: number;
}

/** The matrix in a .npy file, row after row. Axes of length 1, such as a batch's, are dropped. */
export function readNpy(bytes: Buffer): FeatureMatrix {
  const { type, isFortranOrder, shape, end } = readHeader(bytes);
  const format = /^([<>])f([48])$/.exec(type);
  if (!format) refuseInput(`Its values have the type '${type}'. Save the features as float32 or float64.`);
  const axes = shape.filter((length) => length !== 1);
  if (axes.length !== 2) {
    refuseInput(`Its shape is (${shape.join(', ')}). Save one clip's features, as one matrix of frames and bands.`);
  }
  const [rows, columns] = axes as [number, number];
  const isLittleEndian = format[1] === '<';
  const valueBytes = Number(format[2]);
  const dataBytes = rows * columns * valueBytes;
  if (bytes.length - end !== dataBytes) {
    refuseInput(
      `It is damaged: its shape needs ${dataBytes} bytes of values, and it has ${bytes.length - end}. ${SAVE_AGAIN}`,
    );
  }

  const view = new DataView(bytes.buffer, bytes.byteOffset + end, dataBytes);
  const data = new Float32Array(rows * columns).map((_, at) => {
    const stored = isFortranOrder ? (at % columns) * rows + Math.floor(at / columns) : at;
    return valueBytes === 4 ? view.getFloat32(4 * stored, isLittleEndian) : view.getFloat64(8 * stored, isLittleEndian);
  });
  const bad = data.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    const place = `[${Math.floor(bad / columns)}, ${bad % columns}]`;
    refuseInput(`Its value at ${place} is ${data[bad]}. Make the features of a clip with no digital silence.`);
  }
  return { data, shape: [rows, columns] };
}

function readHeader(bytes: Buffer): Header {
  if (bytes.toString('latin1', 0, 2) === 'PK')
    refuseInput('It is a zip archive, such as .npz or .pt. Save one array with numpy.save.');
  if (bytes.toString('latin1', 0, MAGIC.length) !== MAGIC) refuseInput(`It is not a .npy file. ${SAVE_AGAIN}`);
  const lengthBytes = bytes[MAJOR_VERSION_AT] === 1 ? 2 : 4;
  const start = HEADER_LENGTH_AT + lengthBytes;
  const end = bytes.length < start ? start : start + bytes.readUIntLE(HEADER_LENGTH_AT, lengthBytes);
  const text = bytes.toString('latin1', start, end);
  const type = /'descr':\s*'([^']*)'/.exec(text)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  const shape = /'shape':\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  if (end > bytes.length || !type || !order || shape === undefined) refuseInput(`Its header is damaged. ${SAVE_AGAIN}`);
  return { type, isFortranOrder: order === 'True', shape: (shape.match(/\d+/g) ?? []).map(Number), end };
}

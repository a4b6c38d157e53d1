import { analyzeFile } from 'melstream/file';
import { createWaveform } from 'melstream/view';

const toBlob = (base64: string) => new Blob([Uint8Array.fromBase64(base64)]);

/** The file's samples, as the feature of that name gives them, or the error. */
async function readSamples(file: string, options = {}) {
  try {
    const source = file.startsWith('http') ? file : toBlob(file);
    const { samples, duration, warnings } = await analyzeFile(source, { features: ['samples'], ...options });
    return { samples: new Uint8Array(samples.data.slice().buffer).toBase64(), duration, warnings };
  } catch ({ code, message }) {
    return { code, message };
  }
}

Object.assign(globalThis, { analyzeFile, createWaveform, readSamples });

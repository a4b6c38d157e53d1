import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { pythonWith, sourcesOf } from './python.js';

const LIBRARIES = [
  'librosa',
  'torch',
  'torchaudio',
  'kaldi-native-fbank',
  // Only x86 Linux and Windows have a build without CUDA under a name of its own.
  process.arch === 'x64' && process.platform !== 'darwin' ? 'tensorflow-cpu' : 'tensorflow',
  'python_speech_features',
  'onnxruntime',
];
const MODELS = ['openai-whisper', 'nemo-toolkit', 'torchvggish', 'openwakeword', 'hifi-gan', 'bigvgan', 'vocos'];

/** What a reference made of a clip: see oracles/common.py. The data are little-endian floats in base64. */
export interface Answer {
  dbPerUnit: number[];
  matrices: Record<string, { shape: [number, number]; data: string }>;
}

export type Reply = Answer | { refusal: string };

export function encodeFloats(values: Float32Array): string {
  return Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
}

export function decodeFloats(text: string): Float32Array {
  return new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);
}

/** Starts the Python references. Ask one question at a time. */
export function startOracle() {
  const python = pythonWith(LIBRARIES);
  const child = spawn(python, [fileURLToPath(new URL('oracles/serve.py', import.meta.url))], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: {
      TF_CPP_MIN_LOG_LEVEL: '3',
      TF_ENABLE_ONEDNN_OPTS: '0',
      ...process.env,
      MODEL_SOURCES: sourcesOf(python, MODELS),
    },
  });
  // A process that has died shows as a missing reply.
  child.stdin.on('error', () => {});
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(reference: string, args: object, samples: Float32Array, precision = 'float32'): Promise<Reply> {
      child.stdin.write(`${JSON.stringify({ reference, args, precision, samples: encodeFloats(samples) })}\n`);
      const { done, value } = await replies.next();
      if (done) throw new Error(`${python} stopped while it ran ${reference}. Its error is above.`);
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}

export type Oracle = ReturnType<typeof startOracle>;

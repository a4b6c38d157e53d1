import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { type Answer, encodeFloats } from '../../test/reference/answer.js';
import { type ScriptResult, startScriptOracle } from './oracles/scripts.js';
import { pythonWith, sourcesOf, sourcesOfRelease } from './python.js';

const LIBRARIES = [
  'librosa',
  'torch',
  'torchaudio',
  'kaldi-native-fbank',
  // Only x86 Linux and Windows have a build without CUDA under a name of its own.
  process.arch === 'x64' && process.platform !== 'darwin' ? 'tensorflow-cpu' : 'tensorflow',
  'python_speech_features',
  'onnxruntime',
  'transformers',
  'essentia',
  'pymicro-features',
  'kaldiio',
];
const MODELS = [
  ...['openai-whisper', 'nemo-toolkit', 'torchvggish', 'openwakeword', 'hifi-gan', 'bigvgan', 'vocos'],
  ...['speechbrain', 'funasr', 'fireredvad'],
];
/** The last release that pads by reflection. */
const OLD_NEMO = 'nemo-toolkit==2.4.1';

export type Reply = Answer | { refusal: string };

/** The references, in Python and in JavaScript. Each side starts on first use. Ask one question at a time. */
export function startOracle() {
  const scripts = startScriptOracle();
  let python: ReturnType<typeof startPython> | undefined;
  return {
    async ask(reference: string, args: object, samples: Float32Array, precision = 'float32'): Promise<Reply> {
      const runScript = scripts.references[reference];
      if (runScript) return encodeAnswer(await runScript(samples, args as never, precision));
      python ??= startPython();
      return python.ask(reference, args, samples, precision);
    },
    async close(): Promise<void> {
      python?.close();
      await scripts.close();
    },
  };
}

function encodeAnswer({ name, shape, data }: ScriptResult): Answer {
  return { dbPerUnit: [1], matrices: { [name]: { shape, data: encodeFloats(data) } } };
}

function startPython() {
  const python = pythonWith(LIBRARIES);
  const child = spawn(python, [fileURLToPath(new URL('oracles/serve.py', import.meta.url))], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: {
      TF_CPP_MIN_LOG_LEVEL: '3',
      TF_ENABLE_ONEDNN_OPTS: '0',
      ...process.env,
      MODEL_SOURCES: sourcesOf(python, MODELS),
      OLD_NEMO_SOURCES: sourcesOfRelease(python, OLD_NEMO),
    },
  });
  // A process that has died shows as a missing reply.
  child.stdin.on('error', () => {});
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(reference: string, args: object, samples: Float32Array, precision: string): Promise<Reply> {
      child.stdin.write(`${JSON.stringify({ reference, args, precision, samples: encodeFloats(samples) })}\n`);
      const { done, value } = await replies.next();
      if (done) throw new Error(`${python} stopped while it ran ${reference}. Its error is above.`);
      return JSON.parse(value);
    },
    close: () => child.stdin.end(),
  };
}

export type Oracle = ReturnType<typeof startOracle>;

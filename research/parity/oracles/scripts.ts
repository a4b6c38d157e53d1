// The references that are not in Python: Chromium's AnalyserNode, and an extractor that only transformers.js has.
import { type Browser, chromium, type Page } from '@playwright/test';
import { decodeFloats } from '../../../test/reference/answer.js';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { importPeer } from '../../bench/peers.js';
import { withoutRounding } from './analyser-formula.js';

export interface ScriptResult {
  /** A feature's name, or 'tensor'. */
  name: string;
  shape: number[];
  data: Float32Array;
}

interface AnalyserSettings {
  sampleRateHz?: number;
  fftSize?: number;
  columnTruncateLength?: number;
  numFramesPerSpectrogram?: number;
}

/** What the preset puts in place of the −Infinity of silence. */
const SILENCE_DB = -300;
/** TensorFlow.js adds this to the deviation. */
const DEVIATION_OFFSET = 1e-7;

/** Runs in Chromium. It reads the node after each hop, set up as speech-commands sets it up. Floats go as base64. */
async function readAnalyser([encoded, sampleRate, hop, bins]: readonly [string, number, number, number]) {
  const samples = new Float32Array(Uint8Array.fromBase64(encoded).buffer);
  const frames = Math.floor(samples.length / hop);
  const context = new OfflineAudioContext({ length: samples.length + hop, sampleRate });
  const buffer = new AudioBuffer({ length: samples.length, sampleRate });
  buffer.copyToChannel(samples, 0);
  const source = new AudioBufferSourceNode(context, { buffer });
  const analyser = new AnalyserNode(context, { fftSize: 2 * hop, smoothingTimeConstant: 0 });
  source.connect(analyser).connect(context.destination);
  source.start();
  const spectra = new Float32Array(frames * bins);
  for (let frame = 0; frame < frames; frame++) {
    // A time is rounded up to a whole block, so half a sample early keeps it in its own.
    context.suspend(((frame + 1) * hop - 0.5) / sampleRate).then(() => {
      analyser.getFloatFrequencyData(spectra.subarray(frame * bins, (frame + 1) * bins));
      context.resume();
    });
  }
  await context.startRendering();
  return new Uint8Array(spectra.buffer).toBase64();
}

export function startScriptOracle() {
  let browser: Browser | undefined;
  let page: Page | undefined;

  async function analyserNode(
    samples: Float32Array,
    settings: AnalyserSettings,
    precision: string,
  ): Promise<ScriptResult> {
    const { sampleRateHz = 44100, fftSize = 1024, columnTruncateLength: bins = 232 } = settings;
    browser ??= await chromium.launch(chromiumOptions());
    page ??= await browser.newPage();
    const encoded = Buffer.from(samples.slice().buffer).toString('base64');
    const reply = await page.evaluate(readAnalyser, [encoded, sampleRateHz, fftSize, bins] as const);
    const measured = decodeFloats(reply);
    const decibels = precision === 'float64' ? withoutRounding(measured, samples, fftSize, bins) : measured;
    return {
      name: 'logMel',
      shape: [decibels.length / bins, bins],
      data: decibels.map((db) => Math.max(db, SILENCE_DB)),
    };
  }

  /** One window of the node's frames, standardised as speech-commands does it. */
  async function speechCommands(
    samples: Float32Array,
    settings: AnalyserSettings,
    precision: string,
  ): Promise<ScriptResult> {
    const window = new Float32Array((settings.numFramesPerSpectrogram ?? 43) * (settings.fftSize ?? 1024));
    window.set(samples.subarray(0, window.length));
    const { shape, data } = await analyserNode(window, settings, precision);
    const mean = data.reduce((sum, db) => sum + db, 0) / data.length;
    const deviation = Math.sqrt(data.reduce((sum, db) => sum + (db - mean) ** 2, 0) / data.length);
    return {
      name: 'tensor',
      shape: [...shape, 1],
      data: data.map((db) => (db - mean) / (deviation + DEVIATION_OFFSET)),
    };
  }

  async function weSpeaker(samples: Float32Array, config: object): Promise<ScriptResult> {
    const { WeSpeakerFeatureExtractor } = await importPeer(
      '@huggingface/transformers/src/models/wespeaker/feature_extraction_wespeaker.js',
    );
    const { input_features } = await new WeSpeakerFeatureExtractor(config)(samples);
    return { name: 'tensor', shape: input_features.dims.slice(1), data: input_features.data };
  }

  const references: Record<string, (samples: Float32Array, args: never, precision: string) => Promise<ScriptResult>> = {
    AnalyserNode: analyserNode,
    'speech-commands': speechCommands,
    'huggingFace/WeSpeaker': weSpeaker,
  };
  return { references, close: async () => browser?.close() };
}

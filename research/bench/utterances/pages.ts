// The pages that are compared, each built by Vite as an app would be, and served without the isolation headers.
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { installPackages } from '../../packages.js';

const LIBRARY = fileURLToPath(new URL('../../../dist/index.js', import.meta.url));
const PEER = { '@ricky0123/vad-web': '0.0.31', 'onnxruntime-web': '1.31.1' };
/** What vad-web has its users copy to their server. */
const PEER_FILES = [
  '@ricky0123/vad-web/dist/silero_vad_v5.onnx',
  '@ricky0123/vad-web/dist/vad.worklet.bundle.min.js',
  'onnxruntime-web/dist/ort-wasm-simd-threaded.mjs',
  'onnxruntime-web/dist/ort-wasm-simd-threaded.wasm',
];

/** As melstream opens it. The browser's own processing would cost the others more than it costs melstream. */
const OPEN_MICROPHONE = `navigator.mediaDevices.getUserMedia({
  audio: { echoCancellation: false, noiseSuppression: false, autoGainControl: false },
})`;

const melstreamPage = (options: string) => `
  import { createAnalyzer, toWav, utterances } from 'melstream';
  const analyzer = await createAnalyzer({ source: 'microphone', features: ['speech', 'samples'], config: { sampleRate: 16000 } });
  globalThis.sent = [];
  for await (const { samples, sampleRate } of utterances(analyzer, ${options})) sent.push(toWav(samples, sampleRate).size);`;

/** Each page sets `sent` once it listens, and adds the size of each utterance's WAV file to it. */
export const PAGES = {
  empty: {
    label: 'An empty processor',
    script: `
      const processor = "registerProcessor('empty', class extends AudioWorkletProcessor { process() { return true; } })";
      const context = new AudioContext();
      await context.audioWorklet.addModule(URL.createObjectURL(new Blob([processor], { type: 'text/javascript' })));
      globalThis.source = context.createMediaStreamSource(await ${OPEN_MICROPHONE});
      source.connect(new AudioWorkletNode(context, 'empty', { numberOfOutputs: 0 }));
      globalThis.sent = [];`,
  },
  melstream: { label: 'melstream', script: melstreamPage('{}') },
  bargeIn: { label: 'melstream, with `onStart`', script: melstreamPage('{ onStart() {} }') },
  peer: {
    label: `vad-web ${PEER['@ricky0123/vad-web']}, Silero 5`,
    script: `
      import { MicVAD, utils } from '@ricky0123/vad-web';
      const vad = await MicVAD.new({
        model: 'v5',
        baseAssetPath: '/peer/',
        onnxWASMBasePath: '/peer/',
        getStream: () => ${OPEN_MICROPHONE},
        onSpeechEnd: (samples) => sent.push(utils.encodeWAV(samples, 1, 16000, 1, 16).byteLength),
      });
      await vad.start();
      globalThis.sent = [];`,
  },
};

export type PageName = keyof typeof PAGES;

/** Builds each page into `folder`/site/NAME, and returns the site's folder. */
export async function buildPages(folder: string): Promise<string> {
  const modules = installPackages('vad-web', PEER);
  const site = join(folder, 'site');
  symlinkSync(modules, join(folder, 'node_modules'), 'junction');
  for (const [name, { script }] of Object.entries(PAGES)) {
    const root = join(folder, name);
    mkdirSync(root);
    writeFileSync(join(root, 'main.js'), script);
    writeFileSync(join(root, 'index.html'), '<!doctype html><script type="module" src="./main.js"></script>');
    await build({
      root,
      base: './',
      configFile: false,
      logLevel: 'error',
      resolve: { alias: { melstream: LIBRARY } },
      build: { outDir: join(site, name) },
    });
  }
  for (const file of PEER_FILES) copyFileSync(join(modules, file), join(site, 'peer', basename(file)));
  return site;
}

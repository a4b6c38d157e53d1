// Runs in Chromium: the demo's own Worker, on recordings played in real time.
import { createAnalyzer, presets } from 'melstream';
import { type Listen, loadWakeWord } from '../../../demo/keyword/wake-word.js';

export interface LiveResult {
  top: number;
  dropped: number;
}

/** Plays the files at `urls`, `lanes` at a time, each between the given seconds of silence. */
export async function playAll(urls: string[], lanes: number, before: number, after: number): Promise<LiveResult[]> {
  const context = new AudioContext({ sampleRate: 48000 });

  async function play(url: string, listen: Listen): Promise<LiveResult> {
    const buffer = await context.decodeAudioData(await (await fetch(url)).arrayBuffer());
    const source = new AudioBufferSourceNode(context, { buffer });
    const config = presets.openWakeWord();
    const analyzer = await createAnalyzer({ source, features: ['logMel'], config, bufferSeconds: 30 });
    const start = context.currentTime + before;
    const result = { top: 0, dropped: 0 };
    source.start(start);
    await new Promise((resolve, reject) => {
      listen(analyzer, ({ value, time, dropped }) => {
        if (time > start + buffer.duration + after) resolve(undefined);
        else Object.assign(result, { top: Math.max(result.top, value), dropped });
      }).catch(reject);
    });
    await analyzer.close();
    return result;
  }

  const results: LiveResult[] = [];
  const waiting = urls.entries();
  const listeners = await Promise.all(Array.from({ length: lanes }, loadWakeWord));
  await Promise.all(
    listeners.map(async (listen) => {
      for (const [index, url] of waiting) results[index] = await play(url, listen);
    }),
  );
  return results;
}

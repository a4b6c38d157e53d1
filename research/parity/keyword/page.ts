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
    const result = { top: 0, dropped: 0 };
    let end = Number.POSITIVE_INFINITY;
    const scored = listen(analyzer, ({ value, time, dropped }) => {
      result.dropped = dropped;
      if (time <= end) result.top = Math.max(result.top, value);
    });
    const start = context.currentTime + before;
    end = start + buffer.duration + after;
    source.start(start);
    // The audio's clock ends the analysis, not the scores: a Worker that lags would be fed ever more silence.
    analyzer.subscribe(({ time }) => time > end && analyzer.close());
    await scored;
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

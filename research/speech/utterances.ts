// The detector as an app meets it: through `utterances`, with every default.
import { analyze, utterances } from '../../src/index.js';
import { tone } from '../../test/support/signals.js';
import { checkBound } from '../bounds.js';
import { type Clip, RATE, type Span } from './sets.js';

/** Longer than the silence that ends an utterance. */
const PAUSE_SECONDS = 1;

async function findUtterances(samples: Float32Array): Promise<Span[]> {
  const spans: Span[] = [];
  const frames = analyze(samples, RATE, { features: ['speech', 'samples'] });
  for await (const { start, end } of utterances(frames)) spans.push({ start, end });
  return spans;
}

function secondsWithin(span: Span, others: Span[]): number {
  const overlaps = others.map(({ start, end }) => Math.min(end, span.end) - Math.max(start, span.start));
  return overlaps.reduce((sum, seconds) => sum + Math.max(0, seconds), 0);
}

export async function checkNonSpeech(): Promise<void> {
  const length = 10 * RATE;
  const buzz = (hz: number): Float32Array => tone(hz, RATE, length).map((sample) => 0.1 * Math.tanh(10 * sample + 1));
  const signals = {
    silence: new Float32Array(length),
    'hum of 50 Hz': tone(50, RATE, length),
    'hum of 60 Hz with harmonics': buzz(60),
    'hum of 100 Hz that starts after a silence': buzz(100).fill(0, 0, length / 2),
    DC: new Float32Array(length).fill(0.5),
    'a click': new Float32Array(length).fill(1, length / 2, length / 2 + 4),
  };
  for (const [name, samples] of Object.entries(signals)) {
    checkBound(`Utterances in ${name}`, (await findUtterances(samples)).length, { atMost: 0 });
  }
}

/** Joins the sentences, each followed by a pause, a sound and a pause. The sounds are spread evenly over their set. */
export async function checkJoined(sentences: Clip[], sounds: Clip[]): Promise<void> {
  const clips = sentences.flatMap((sentence, index) => {
    return [sentence, sounds[Math.floor((index * sounds.length) / sentences.length)]];
  });
  const joined = new Float32Array(clips.reduce((sum, { samples }) => sum + samples.length + PAUSE_SECONDS * RATE, 0));
  const speechSpans: Span[] = [];
  const soundSpans: Span[] = [];
  let at = 0;
  for (const { samples, speech } of clips) {
    joined.set(samples, at);
    const offset = at / RATE;
    speechSpans.push(...speech.map(({ start, end }) => ({ start: offset + start, end: offset + end })));
    if (speech.length === 0) soundSpans.push({ start: offset, end: offset + samples.length / RATE });
    at += samples.length + PAUSE_SECONDS * RATE;
  }

  const found = await findUtterances(joined);
  const speechSeconds = speechSpans.reduce((sum, { start, end }) => sum + end - start, 0);
  const keptSeconds = speechSpans.reduce((sum, span) => sum + secondsWithin(span, found), 0);
  const soundsKept = soundSpans.filter((span) => secondsWithin(span, found) > 0).length;
  checkBound(`Speech kept of ${sentences.length} joined sentences, %`, (100 * keptSeconds) / speechSeconds, {
    atLeast: 99,
  });
  checkBound(`Sounds kept, of the ${soundSpans.length} between them`, soundsKept, { atMost: 3 });
}

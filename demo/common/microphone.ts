import { type Config, createAnalyzer } from 'melstream';
import { createSpectrogram } from 'melstream/view';
import { MICROPHONE } from './messages.js';
import type { Sound } from './sound.js';
import { type Task, unlessCancelled } from './task.js';

/** These are made for calls, and change the sound in ways that no model was trained on. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

function refuse(cause: DOMException): never {
  const isRefused = cause.name === 'NotAllowedError' || cause.name === 'SecurityError';
  if (isRefused) throw new Error(MICROPHONE.refused, { cause });
  throw new Error(cause.name === 'NotFoundError' ? MICROPHONE.missing : MICROPHONE.busy, { cause });
}

/** Asks for the microphone, and says that the page waits. The caller closes it. */
export async function openMicrophone(task: Task): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new Error(MICROPHONE.insecure);
  task.report(MICROPHONE.waiting);
  const answer = navigator.mediaDevices.getUserMedia({ audio: UNPROCESSED }).catch(refuse);
  try {
    return await unlessCancelled(answer, task);
  } catch (error) {
    // A prompt cannot be withdrawn, so a yes that comes too late is undone.
    answer.then(closeMicrophone, () => {});
    throw error;
  }
}

export function closeMicrophone(microphone: MediaStream): void {
  for (const track of microphone.getTracks()) track.stop();
}

export interface RecordOptions {
  seconds: number;
  /** Its `sampleRate` is that of the recording. */
  config: Config;
  /** What the visitor should do meanwhile, such as “Hold one note.” */
  prompt?: string;
  /** Shows the spectrum meanwhile. No other view may be on it. */
  canvas?: HTMLCanvasElement;
}

/** Records with a countdown, and then closes the microphone. It fails if that is unplugged or the task is cancelled. */
export async function record(microphone: MediaStream, task: Task, options: RecordOptions): Promise<Sound> {
  const { seconds, config, prompt = '', canvas } = options;
  const finished = new AbortController();
  const signal = AbortSignal.any([task.signal, finished.signal]);
  try {
    const analyzer = await createAnalyzer({ source: microphone, features: ['samples', 'magnitude'], config, signal });
    if (canvas) createSpectrogram(canvas, analyzer, { feature: 'magnitude', seconds, signal });

    const rate = analyzer.info.sampleRate;
    const recording = new Float32Array(Math.round(seconds * rate));
    let end = 0;
    for await (const { index, samples } of analyzer.frames()) {
      if (index * samples.length !== end) throw new Error('The page fell behind, and lost some sound. Record again.');
      recording.set(samples.subarray(0, recording.length - end), end);
      end += samples.length;
      if (end >= recording.length) return { name: 'the recording', samples: recording, rate };
      task.report(`${prompt} Recording: ${Math.ceil(seconds - end / rate)} s left.`.trim(), end / recording.length);
    }
    throw new Error('The recording was interrupted. Record again.');
  } finally {
    finished.abort();
    closeMicrophone(microphone);
  }
}

import { analyze, type Config } from 'melstream';
import type { FrameSource } from 'melstream/view';
import { FilePlayer } from '../common/file-player.js';
import type { Clip } from '../common/growth.js';
import { LiveAnalysis } from '../common/live-analysis.js';
import { attempt, find, showError } from '../common/page.js';
import type { Source } from '../common/player.js';
import { followPlayhead } from '../common/playhead.js';
import { createSourcePicker } from '../common/source-picker.js';
import type { Task } from '../common/task.js';
import { bandLoop } from './band.js';
import { showHits } from './hits.js';
import { LoudnessMeter, METERED } from './meter.js';
import { NOTED, PianoRoll } from './piano-roll.js';
import { type Clock, showPulse } from './pulse.js';
import { READ, showReadings } from './readings.js';
import { PICTURED, showBars, showPicture } from './views.js';

const features = [...PICTURED, ...READ, ...NOTED, 'beatPhase', 'bandOnsets'] as const;
const config: Config = {
  // Filters half as long as usual, on the newest sound, so that the picture keeps up with what is heard.
  cqt: { minHz: 55, bins: 216, binsPerOctave: 36, filterScale: 0.5, align: 'newest', scale: 'amplitude' },
};
/** A clip may have any sample rate, and at a low one the frames would be too far apart for beats and notes. */
const clipOptions = { features: [...features, ...METERED], config: { ...config, sampleRate: 44100 } };
type Followed = (typeof features)[number];

const band = bandLoop();
const meter = new LoudnessMeter(find('#loudness'));
const pianoRoll = new PianoRoll(find('#notes canvas'));
const live = new LiveAnalysis({ features, config });
let shown = new AbortController();

/** Takes the last source off the page. The result aborts when the next one comes. */
function replaceSource(): AbortSignal {
  shown.abort();
  shown = new AbortController();
  return shown.signal;
}

/** The parts of the page that show one moment: of live sound, or at a clip's playhead. */
function showMoment(frames: FrameSource<Followed>, clock: Clock, signal: AbortSignal): void {
  signal.addEventListener('abort', frames.subscribe(showReadings, { reuse: true }));
  showPulse(frames, clock, signal);
  showHits(frames, signal);
  showBars(frames, signal);
}

function showClip(clip: Clip<(typeof clipOptions.features)[number]>, media?: HTMLMediaElement): void {
  const signal = replaceSource();
  const clock = media ?? { currentTime: clip.times.at(-1)!, paused: true };
  const frames = followPlayhead(clip, clock, signal);
  showPicture(clip, signal, media);
  showMoment(frames, clock, signal);
  meter.showClip(clip, frames, signal);
  pianoRoll.showClip(clip, frames, signal);
}

const filePlayer = new FilePlayer(find('#file'), { ...clipOptions, onClip: showClip });

async function startLive(source: Exclude<Source, File>, task: Task): Promise<void> {
  const analyzer = await live.start(source, task);
  const { context, output } = live.player;
  const signal = replaceSource();
  const clock = {
    get currentTime() {
      return context.currentTime;
    },
    get paused() {
      return analyzer.state !== 'running';
    },
  };
  filePlayer.close();
  showPicture(analyzer, signal);
  showMoment(analyzer, clock, signal);
  pianoRoll.showLive(analyzer, signal).catch(showError);
  await meter.start(output);
}

async function stopLive(): Promise<void> {
  await Promise.all([meter.stop(), live.stop()]);
}

createSourcePicker(find('#sources'), {
  builtIn: () => band,
  async start(source, task) {
    if (source instanceof File) {
      await filePlayer.open(source, task);
      await stopLive();
    } else {
      await startLive(source, task);
    }
    find('#preview').hidden = true;
  },
  async stop() {
    filePlayer.pause();
    await stopLive();
  },
});

await attempt(() => showClip(analyze(band.samples, band.rate, clipOptions)));

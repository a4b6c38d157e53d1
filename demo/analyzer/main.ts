import { type Analyzer, analyze } from 'melstream';
import { FilePlayer } from '../common/file-player.js';
import { LiveAnalysis } from '../common/live-analysis.js';
import { attempt, find } from '../common/page.js';
import type { Source } from '../common/player.js';
import { followPlayhead } from '../common/playhead.js';
import type { Sound } from '../common/sound.js';
import { createSourcePicker } from '../common/source-picker.js';
import type { Task } from '../common/task.js';
import { builtInSound } from '../common/tune.js';
import { showCode } from './code.js';
import { RecentSound } from './recent-sound.js';
import { createSettings } from './settings.js';
import { followStream, showFileStatus, showInfo } from './status.js';
import { showPitch } from './tuner.js';
import { DRAWN, freezeViews, HISTORY_SECONDS, onDisplayChange, readDisplay, showViews } from './views.js';

const features = [...DRAWN, 'note'] as const;
const tune = builtInSound();
const freezeButton = find<HTMLButtonElement>('#freeze');
const settings = createSettings(() => attempt(applySettings));
const recent = new RecentSound(HISTORY_SECONDS);

/** The analyzer, while it has a source. */
let running: Analyzer<(typeof features)[number]> | undefined;
/** The sound in the pictures while they stand still: before the first choice, and after Stop or Freeze. */
let still: Sound | undefined = tune;

const live = new LiveAnalysis({
  features,
  config: settings.config,
  onOpen: (analyzer) => analyzer.subscribe(showPitch, { reuse: true }),
});

const filePlayer = new FilePlayer(find('#file'), {
  features,
  config: settings.config,
  onClip(clip, media, signal) {
    still = undefined;
    showViews(clip, { media });
    showFileStatus(clip.info);
    followPlayhead(clip, media, signal).subscribe(showPitch);
  },
});

function refreshCode(): void {
  showCode(settings, features, readDisplay());
}

async function applySettings(): Promise<void> {
  const { config } = settings;
  refreshCode();
  if (still) {
    const clip = analyze(still.samples, still.rate, { features: DRAWN, config });
    showViews(clip);
    showInfo(clip.info);
  }
  await Promise.all([live.configure(config), filePlayer.configure(config)]);
}

function showLive(): void {
  still = undefined;
  freezeButton.ariaPressed = 'false';
  showViews(running!, { seconds: HISTORY_SECONDS });
}

function freeze(): void {
  still = recent.copy();
  freezeButton.ariaPressed = 'true';
  freezeViews();
}

async function stopLive(): Promise<void> {
  running = undefined;
  freezeButton.disabled = true;
  freezeButton.ariaPressed = 'false';
  recent.stop();
  await live.stop();
}

async function start(source: Source, task: Task): Promise<void> {
  if (source instanceof File) {
    await filePlayer.open(source, task);
    return stopLive();
  }
  running = await live.start(source, task);
  filePlayer.close();
  showLive();
  followStream(running);
  await recent.start(live.player.output);
  freezeButton.disabled = false;
}

async function stop(): Promise<void> {
  filePlayer.pause();
  if (!running) return;
  still ??= recent.copy();
  await stopLive();
  showPitch({ pitch: 0, note: 0, onset: 0 });
}

createSourcePicker(find('#sources'), { start, stop, builtIn: () => tune });
freezeButton.onclick = () => (still ? showLive() : freeze());
onDisplayChange(refreshCode);
await attempt(applySettings);

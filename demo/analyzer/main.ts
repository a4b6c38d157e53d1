import { type Analyzer, analyze, createAnalyzer } from 'melstream';
import { attempt, find, showError } from '../common/page.js';
import { Player } from '../common/player.js';
import { createSourcePicker } from '../common/source-picker.js';
import { builtInSound } from '../common/tune.js';
import { showCode } from './code.js';
import { createSettings } from './settings.js';
import { showInfo, showStream } from './status.js';
import { showPitch } from './tuner.js';
import { DRAWN, showViews } from './views.js';

const features = [...DRAWN, 'note'] as const;
const tune = builtInSound();
const settings = createSettings(() => attempt(applySettings));
let player: Player | undefined;
let analyzer: Analyzer<(typeof features)[number]> | undefined;

async function applySettings(): Promise<void> {
  const { config } = settings;
  showCode(settings, features);
  if (analyzer) return analyzer.configure(config);
  // Until a source is chosen, the page shows the same features of a finished clip.
  const preview = analyze(tune.samples, tune.rate, { features: DRAWN, config });
  showViews(preview);
  showInfo(preview.info);
}

async function openAnalyzer({ output }: Player): Promise<void> {
  const { config } = settings;
  const opened = await createAnalyzer({ source: output, features, config });
  analyzer = opened;
  opened.on('error', showError);
  opened.on('statechange', (state) => {
    if (state === 'closed') analyzer = undefined;
  });
  opened.subscribe(showPitch, { reuse: true });
  showViews(opened);
  showStream(opened);
  // To try in the browser's console.
  Object.assign(window, { analyzer });
  if (settings.config !== config) await applySettings();
}

createSourcePicker(find('#sources'), {
  builtIn: () => tune,
  async start(source) {
    player ??= new Player();
    await player.play(source);
    await (analyzer ? analyzer.resume() : openAnalyzer(player));
  },
  async stop() {
    player?.stop();
    await analyzer?.pause();
    showPitch({ pitch: 0, note: 0, onset: 0 });
  },
});

await attempt(applySettings);

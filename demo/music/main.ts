import { type Analyzer, analyze, type Config, createAnalyzer } from 'melstream';
import { attempt, find, showError } from '../common/page.js';
import { Player } from '../common/player.js';
import { createSourcePicker } from '../common/source-picker.js';
import { bandLoop } from './band.js';
import { showHits } from './hits.js';
import { LoudnessMeter } from './meter.js';
import { NOTED, PianoRoll } from './piano-roll.js';
import { showPreview } from './preview.js';
import { showPulse } from './pulse.js';
import { NO_READINGS, READ, showReadings } from './readings.js';
import { PICTURED, showViews } from './views.js';

const features = [...PICTURED, ...READ, ...NOTED, 'beatPhase', 'bandOnsets'] as const;
const config: Config = {
  // Filters half as long as usual, on the newest sound, so that the picture keeps up with what is heard.
  cqt: { minHz: 55, bins: 216, binsPerOctave: 36, filterScale: 0.5, align: 'newest', scale: 'amplitude' },
};

const band = bandLoop();
const meter = new LoudnessMeter(find('#loudness'));
const pianoRoll = new PianoRoll(find('#notes canvas'));
let player: Player | undefined;
let analyzer: Analyzer<(typeof features)[number]> | undefined;

async function openAnalyzer({ context, output }: Player): Promise<void> {
  const opened = await createAnalyzer({ source: output, features, config });
  analyzer = opened;
  opened.on('error', showError);
  opened.on('statechange', (state) => {
    if (state === 'closed') analyzer = undefined;
  });
  opened.subscribe(showReadings, { reuse: true });
  showPulse(opened, context);
  showHits(opened);
  showViews(opened, opened);
  pianoRoll.show(opened).catch(showError);
  find('#preview').hidden = true;
  // To try in the browser's console.
  Object.assign(window, { analyzer });
}

createSourcePicker(find('#sources'), {
  builtIn: () => band,
  async start(source) {
    player ??= new Player();
    await player.play(source);
    await meter.start(player.output);
    if (!analyzer) return openAnalyzer(player);
    // This starts the analysis afresh, so the new music does not inherit the key and the tempo of the last.
    await analyzer.configure(config);
    await analyzer.resume();
  },
  async stop() {
    player?.stop();
    await meter.stop();
    if (!analyzer) return;
    await analyzer.pause();
    showReadings(NO_READINGS);
  },
});

await attempt(() => meter.preview(band));
await attempt(() => showPreview(band, config));
await attempt(() =>
  pianoRoll.show(analyze(band.samples, band.rate, { features: NOTED, config: { stft: { fftSize: 1024 } } })),
);

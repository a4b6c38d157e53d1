import { type Analyzer, utterances } from 'melstream';
import { createSpectrogram, type Spectrogram } from 'melstream/view';
import { LiveAnalysis } from '../common/live-analysis.js';
import { find, showError, showText } from '../common/page.js';
import { createSourcePicker } from '../common/source-picker.js';
import { listUtterance } from './list.js';
import { synthesizeWordAndClaps } from './sound.js';

const IDLE = 'Choose a source';

const picture = find<HTMLCanvasElement>('#picture');
let view: Pick<Spectrogram, 'dispose'> | undefined;

function showVerdict(text: string, isSpeaking = false): void {
  showText('#verdict', text);
  find('#detector').classList.toggle('speaking', isSpeaking);
}

async function listen(analyzer: Analyzer<'speech' | 'samples' | 'logMel'>): Promise<void> {
  const onStart = (): void => showVerdict('Speech', true);
  const onEnd = (): void => showVerdict(analyzer.state === 'running' ? 'Listening…' : IDLE);
  for await (const utterance of utterances(analyzer, { onStart, onEnd })) listUtterance(utterance);
}

const live = new LiveAnalysis({
  features: ['speech', 'samples', 'logMel'],
  config: { sampleRate: 16000, stft: { fftSize: 512, hopSize: 256 }, mel: { bands: 64 } },
  onOpen(analyzer) {
    view?.dispose();
    view = createSpectrogram(picture, analyzer, {
      feature: 'logMel',
      seconds: 10,
      curves: [{ feature: 'speech', range: [-0.02, 1.02] }],
    });
    listen(analyzer).catch(showError);
  },
});

createSourcePicker(find('#sources'), {
  builtIn: synthesizeWordAndClaps,
  async start(source, task) {
    await live.start(source, task);
    showVerdict('Listening…');
  },
  async stop() {
    await live.stop();
    showVerdict(IDLE);
  },
});

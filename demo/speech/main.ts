import { type Analyzer, createAnalyzer, utterances } from 'melstream';
import { createSpectrogram } from 'melstream/view';
import '../common/header.js';
import { find, showError } from '../common/page.js';
import { Player, type Source } from '../common/player.js';
import { createSourcePicker } from '../common/source-picker.js';
import { listUtterance } from './list.js';
import { synthesizeWordAndClaps } from './sound.js';

const FEATURES = ['speech', 'samples', 'logMel'] as const;
const CONFIG = { sampleRate: 16000, stft: { fftSize: 512, hopSize: 256 }, mel: { bands: 64 } };
type SpeechAnalyzer = Analyzer<(typeof FEATURES)[number]>;

let player: Player | undefined;
let analyzer: SpeechAnalyzer | undefined;

function showVerdict(text: string, isSpeaking = false): void {
  find('#verdict').textContent = text;
  find('#detector').classList.toggle('speaking', isSpeaking);
}

async function listen(analyzer: SpeechAnalyzer): Promise<void> {
  const onStart = (): void => showVerdict('Speech', true);
  const onEnd = (): void => showVerdict('Listening…');
  for await (const utterance of utterances(analyzer, { onStart, onEnd })) listUtterance(utterance);
}

async function connect({ output }: Player): Promise<SpeechAnalyzer> {
  const analyzer = await createAnalyzer({ source: output, features: FEATURES, config: CONFIG });
  createSpectrogram(find<HTMLCanvasElement>('#picture'), analyzer, {
    feature: 'logMel',
    seconds: 10,
    curves: [{ feature: 'speech', range: [-0.02, 1.02] }],
  });
  listen(analyzer).catch(showError);
  return analyzer;
}

async function start(source: Source): Promise<void> {
  player ??= new Player();
  analyzer ??= await connect(player);
  await player.play(source);
  // No utterance may hold the sound of two sources.
  await Promise.all([analyzer.flush(), analyzer.resume()]);
  showVerdict('Listening…');
}

async function stop(): Promise<void> {
  player?.stop();
  await analyzer?.pause();
  showVerdict('Choose a source');
}

createSourcePicker(find('#sources'), { start, stop, builtIn: synthesizeWordAndClaps });

import { type Analyzer, createAnalyzer, createTrigger, presets } from 'melstream';
import { createSpectrogram } from 'melstream/view';
import '../common/header.js';
import { find, showError } from '../common/page.js';
import { Player, type Source } from '../common/player.js';
import { createSourcePicker } from '../common/source-picker.js';
import { THRESHOLD } from './settings.js';
import { synthesizeAlexa } from './voice.js';
import { loadWakeWord } from './wake-word.js';
import type { Score } from './worker.js';

/** How long the page shows that it has heard a word. */
const VERDICT_SECONDS = 1;

const trigger = createTrigger({ threshold: THRESHOLD });
let player: Player | undefined;
let analyzer: Analyzer<'logMel'> | undefined;
let playing = false;
let detections = 0;
let heardAt = Number.NEGATIVE_INFINITY;

function show(selector: string, text: string): void {
  const element = find(selector);
  // Rewriting the same text would make a screen reader repeat it.
  if (element.textContent !== text) element.textContent = text;
}

function showVerdict(text: string, heard = false): void {
  show('#verdict', text);
  find('#detector').classList.toggle('heard', heard);
}

function showScore({ value, time, milliseconds, dropped }: Score): void {
  if (!playing) return;
  if (trigger.push(value, time)) {
    detections++;
    heardAt = time;
  }
  const heard = time - heardAt <= VERDICT_SECONDS;
  showVerdict(heard ? 'Heard “Alexa”' : 'Listening…', heard);
  find<HTMLMeterElement>('#meter').value = value;
  show('#score', value.toFixed(2));
  show('#detections', String(detections));
  show('#cost', `${milliseconds.toFixed(0)} ms`);
  show('#dropped', String(dropped));
}

async function connect({ output }: Player): Promise<Analyzer<'logMel'>> {
  const listen = await loadWakeWord();
  const analyzer = await createAnalyzer({ source: output, features: ['logMel'], config: presets.openWakeWord() });
  createSpectrogram(find<HTMLCanvasElement>('#picture'), analyzer, { feature: 'logMel', seconds: 6, range: [4, 12] });
  show('#transport', analyzer.info.transport);
  listen(analyzer, showScore).catch(showError);
  return analyzer;
}

async function start(source: Source): Promise<void> {
  player ??= new Player();
  if (!analyzer) showVerdict('Loading the models…');
  try {
    analyzer ??= await connect(player);
    await player.play(source);
    await analyzer.resume();
    playing = true;
  } finally {
    showVerdict(playing ? 'Warming up…' : 'Choose a source');
  }
}

async function stop(): Promise<void> {
  player?.stop();
  playing = false;
  await analyzer?.pause();
  showVerdict('Choose a source');
}

createSourcePicker(find('#sources'), { start, stop, builtIn: synthesizeAlexa });

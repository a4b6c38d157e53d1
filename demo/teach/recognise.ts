import { type Analyzer, createAnalyzer } from 'melstream';
import { createClassifier, createSpotter, type DmelModel, type MixtureModel, type WordModel } from 'melstream/learn';
import { showError } from '../common/page.js';
import type { Player } from '../common/player.js';
import { clearDisplay, logWord, showBars, showVerdict } from './display.js';
import { FRAMES, type TaughtModel } from './methods.js';

type Listener = Analyzer<TaughtModel['feature']>;

/** Frames from one window to the next. */
const STRIDE = 10;
/** How long a word stays on show after its end. */
const WORD_SHOWN_SECONDS = 1.5;
/** A sound is named once it has won this many windows in a row, so that the step between two sounds flashes no third. */
const WINS_TO_SHOW = 4;
/** The share of the way to its new value that a bar moves with each window. */
const BAR_STEP = 0.4;

async function spotWords(model: WordModel, analyzer: Listener): Promise<void> {
  const spot = createSpotter(model);
  let startTime: number | undefined;
  let shownUntil = 0;
  for await (const window of analyzer.windows({ feature: model.feature, frames: STRIDE, stride: STRIDE })) {
    startTime ??= window.time;
    for (const { label, time, duration, distance } of spot(window)) {
      showVerdict(label);
      logWord(label, `at ${(time - startTime).toFixed(1)} s, distance ${distance.toFixed(2)}`);
      shownUntil = time + duration + WORD_SHOWN_SECONDS;
    }
    if (window.time > shownUntil) showVerdict();
  }
}

async function nameSounds(model: DmelModel | MixtureModel, analyzer: Listener): Promise<void> {
  // It is longer than any label, so no class can have this name.
  const unknown = `none of ${model.labels.join()}`;
  // A model stored without outlines cannot tell an untaught sound, as its description on the page says.
  const classify = createClassifier(model, model.kind === 'dmel' && !model.outlines ? {} : { unknown });
  const frames = model.kind === 'dmel' ? model.frames : FRAMES;
  const bars = showBars(model.labels);
  let leader: string | undefined;
  let wins = 0;
  for await (const window of analyzer.windows({ feature: model.feature, frames, stride: STRIDE, newestOnly: true })) {
    const { label, probabilities } = classify(window);
    const isKnown = label !== unknown;
    wins = label === leader ? wins + 1 : 1;
    leader = label;
    if (wins === WINS_TO_SHOW) showVerdict(isKnown ? label : undefined);
    for (const [at, bar] of bars.entries()) bar.value += BAR_STEP * ((isKnown ? probabilities[at]! : 0) - bar.value);
  }
}

/** Names what the player plays, until the returned function is called. */
export async function recognise(model: TaughtModel, player: Player): Promise<() => Promise<void>> {
  const analyzer = await createAnalyzer({
    source: player.output,
    features: [model.feature],
    config: model.config,
  });
  analyzer.on('error', showError);
  const loop = (model.kind === 'words' ? spotWords(model, analyzer) : nameSounds(model, analyzer)).catch(showError);
  return async () => {
    await analyzer.close();
    await loop;
    clearDisplay();
  };
}

import { createAnalyzer } from 'melstream';
import { createClassifier } from 'melstream/learn';
import { find, showError } from '../common/page.js';
import type { Player } from '../common/player.js';
import { FRAMES, type SoundModel } from './methods.js';

/** Frames between verdicts. */
const STRIDE = 10;

/** Names what the player plays, until the returned function is called. */
export async function recognise(model: SoundModel, player: Player): Promise<() => Promise<void>> {
  const { feature, config, labels } = model;
  const classify = createClassifier(model);
  const analyzer = await createAnalyzer({ source: player.output, features: [feature], config });
  analyzer.on('error', showError);

  const verdict = find('#verdict');
  const bars = labels.map(() => Object.assign(document.createElement('progress'), { value: 0 }));
  const rows = labels.map((textContent, at) => {
    const row = document.createElement('label');
    row.append(Object.assign(document.createElement('span'), { textContent }), bars[at]!);
    return row;
  });
  find('#chances').replaceChildren(...rows);

  const frames = model.kind === 'dmel' ? model.frames : FRAMES;
  analyzer.subscribeWindow({ feature, frames, stride: STRIDE }, (window) => {
    const { label, probabilities } = classify(window);
    // A screen reader speaks each write.
    if (verdict.textContent !== label) verdict.textContent = label;
    for (const [at, bar] of bars.entries()) bar.value = probabilities[at]!;
  });

  return async () => {
    await analyzer.close();
    verdict.textContent = '–';
    find('#chances').replaceChildren();
  };
}

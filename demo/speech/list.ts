import { toWav, type Utterance } from 'melstream';
import { find } from '../common/page.js';

/** Each holds its sound in memory. */
const MAX_LISTED = 50;

const list = find<HTMLOListElement>('#utterances');
let count = 0;

/** Puts an utterance at the top of the list, to play and to save. */
export function listUtterance({ start, end, samples, sampleRate, lostSeconds }: Utterance): void {
  count++;
  const url = URL.createObjectURL(toWav(samples, sampleRate));
  const item = document.importNode(find<HTMLTemplateElement>('#utterance').content, true);
  const loss = lostSeconds > 0 ? `, ${lostSeconds.toFixed(1)} s lost` : '';
  find('span', item).textContent = `${start.toFixed(1)} to ${end.toFixed(1)} s${loss}`;
  Object.assign(find('audio', item), { src: url, ariaLabel: `Utterance ${count}` });
  Object.assign(find('a', item), {
    href: url,
    download: `utterance-${count}.wav`,
    ariaLabel: `Save utterance ${count}`,
  });
  list.prepend(item);

  const oldest = list.children[MAX_LISTED];
  if (oldest) {
    URL.revokeObjectURL(find<HTMLAudioElement>('audio', oldest).src);
    oldest.remove();
  }
  find('#count').textContent = count > MAX_LISTED ? `The last ${MAX_LISTED} of ${count}` : `${count} so far`;
}

import { attempt, find, showText } from '../common/page.js';
import { Player } from '../common/player.js';
import { onSingleClick } from './click.js';
import { RATE } from './ear.js';

export interface Take {
  /** From 1. A take keeps its number when another is removed, so that advice about it stays true. */
  number: number;
  samples: Float32Array<ArrayBuffer>;
  /** Marks it in the list as one to listen to. */
  setDoubtful(isDoubtful: boolean): void;
}

/** Not the ear's player: the source plays on, and the model does not hear a take. */
let player: Player | undefined;

function play(samples: Take['samples']): Promise<void> {
  player ??= new Player();
  return player.play({ name: 'a take', samples, rate: RATE }, { loop: false });
}

/** The takes in one lesson's row, each with buttons to play and to remove it. */
export class TakeList {
  readonly #row: HTMLElement;
  readonly #items = new Map<Take, HTMLElement>();
  #lastNumber = 0;

  constructor(row: HTMLElement) {
    this.#row = row;
    find('[name=clear]', row).onclick = () => {
      for (const take of this.takes) this.#remove(take);
    };
  }

  get takes(): Take[] {
    return [...this.#items.keys()];
  }

  add(samples: Take['samples']): void {
    const item = find('li', document.importNode(find<HTMLTemplateElement>('#take').content, true));
    const number = ++this.#lastNumber;
    const take: Take = { number, samples, setDoubtful: (isDoubtful) => item.classList.toggle('doubtful', isDoubtful) };

    const playButton = find('[name=play]', item);
    playButton.textContent = String(number);
    playButton.ariaLabel = `Play take ${number}`;
    playButton.onclick = () => attempt(() => play(samples));
    const removeButton = find('[name=remove]', item);
    removeButton.ariaLabel = `Remove take ${number}`;
    onSingleClick(removeButton, () => this.#remove(take));

    this.#items.set(take, item);
    find('.takes', this.#row).append(item);
    this.#showCount();
  }

  #remove(take: Take): void {
    this.#items.get(take)?.remove();
    this.#items.delete(take);
    if (this.#items.size === 0) this.#lastNumber = 0;
    this.#showCount();
  }

  #showCount(): void {
    const count = this.#items.size;
    showText(find('.hint', this.#row), count === 1 ? '1 take' : `${count} takes`);
    find<HTMLButtonElement>('[name=clear]', this.#row).disabled = count === 0;
  }
}

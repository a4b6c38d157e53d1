import type { Range } from '../scales/range.js';

/** A view of a clip, as the clip's other views see it. */
export interface Linkable {
  /** True takes all of the clip's views along, false stays apart, and `undefined` goes with the others. */
  readonly linked: boolean | undefined;
  /** What it was asked to show, or `undefined` for the whole clip. */
  readonly chosenRange: Range | undefined;
  show(timeRange: Range | undefined): void;
  /** Tells the app that the user or the playhead has moved it. */
  announce(timeRange: Range): void;
}

/** The views are held weakly, as a clip may outlive a canvas that the page has dropped. */
const viewsOfClip = new WeakMap<object, Set<WeakRef<Linkable>>>();

/** Keeps the views of one clip on the same seconds. */
export class Link {
  readonly #view: Linkable;
  readonly #entry: WeakRef<Linkable>;
  readonly #entries: Set<WeakRef<Linkable>>;

  /** `clip` is any object that stands for the clip. */
  constructor(clip: object, view: Linkable) {
    this.#view = view;
    this.#entry = new WeakRef(view);
    this.#entries = (viewsOfClip.get(clip) ?? new Set()).add(this.#entry);
    viewsOfClip.set(clip, this.#entries);
  }

  /** Brings a newcomer and the others into step: at its own range if it has one, and otherwise at theirs. */
  align(): void {
    const chooser = [this.#view, ...this.#group()].find(({ chosenRange }) => chosenRange);
    if (chooser) this.show(chooser.chosenRange);
  }

  show(timeRange: Range | undefined): void {
    for (const view of this.#group()) view.show(timeRange);
  }

  /** As `show`, for the user or the playhead. All views have moved before the app hears of any. */
  move(timeRange: Range): void {
    this.show(timeRange);
    for (const view of this.#group()) view.announce(timeRange);
  }

  leave(): void {
    this.#entries.delete(this.#entry);
  }

  /** This view, and those that move with it. */
  #group(): Linkable[] {
    const willing: Linkable[] = [];
    for (const entry of this.#entries) {
      const view = entry.deref();
      if (!view) this.#entries.delete(entry);
      else if (view.linked !== false) willing.push(view);
    }
    const isLinked = willing.includes(this.#view) && willing.some(({ linked }) => linked);
    return isLinked ? willing : [this.#view];
  }
}

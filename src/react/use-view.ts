import { createElement, type ReactElement, type Ref, useEffect, useInsertionEffect, useRef, useState } from 'react';
import { PLAIN_ASPECT } from '../view/canvas/host.js';
import { Sizer } from '../view/canvas/sizer.js';
import { hasClosed, type ViewSource } from '../view/common/view-source.js';
import { isRef, isSame, REF_POLL_MS, readRef } from './values.js';

type UntypedOptions = Record<string, unknown>;

/** What all views have in common. */
interface View {
  frozen: boolean;
  update(changes: UntypedOptions): void;
  dispose(): void;
}

type CreateView = (canvas: HTMLCanvasElement, source: ViewSource, options: UntypedOptions) => View;

interface Props {
  source: ViewSource | null | undefined;
  frozen?: boolean;
  viewRef?: Ref<View>;
}

/** A view, and what it was last told. */
interface Shown {
  view: View;
  source: ViewSource;
  options: UntypedOptions;
  frozen: boolean;
}

/** A component's canvas. While no view has it, it keeps the size that a view would give it, so the page does not jump. */
class CanvasSlot {
  readonly #bareAspect: number;
  #canvas: HTMLCanvasElement | null = null;
  #sizer: Sizer | undefined;
  #isLent = false;

  constructor(bareAspect: number) {
    this.#bareAspect = bareAspect;
  }

  /** The element's `ref`. Unlike an effect, it is called before the first paint. */
  readonly attach = (canvas: HTMLCanvasElement | null): void => {
    this.#releaseSize();
    this.#canvas = canvas;
    // Suspense takes a ref away and gives it back while the view lives on.
    if (!this.#isLent) this.#holdSize();
  };

  lend(): HTMLCanvasElement {
    this.#isLent = true;
    this.#releaseSize();
    return this.#canvas!;
  }

  takeBack(): void {
    this.#isLent = false;
    this.#holdSize();
  }

  #holdSize(): void {
    if (this.#canvas) this.#sizer ??= new Sizer(this.#canvas, this.#bareAspect, () => {});
  }

  #releaseSize(): void {
    this.#sizer?.release();
    this.#sizer = undefined;
  }
}

/** A canvas whose view follows the props. Those that `optionChecks` names are the view's, and the rest the canvas's. */
export function useView(
  create: (...args: never[]) => unknown,
  optionChecks: object,
  props: object,
  bareAspect = PLAIN_ASPECT,
): ReactElement {
  const { source, frozen = false, viewRef, ...rest } = props as Props;
  const attributes = Object.entries(rest).filter(([name]) => !(name in optionChecks));
  const [slot] = useState(() => new CanvasSlot(bareAspect));
  const shown = useRef<Shown | undefined>(undefined);

  // One effect handles the source and the options, as the new options may not suit the old source.
  useEffect(() => {
    const given = Object.entries(rest).filter(([name]) => name in optionChecks);
    const readOptions = () => Object.fromEntries(given.map(([name, value]) => [name, readRef(value)]));
    const options = readOptions();
    if (shown.current?.source !== source) hide(shown, slot);
    if (!shown.current && source && !hasClosed(source)) {
      const view = (create as CreateView)(slot.lend(), source, options);
      shown.current = { view, source, options, frozen: false };
    }
    const { current } = shown;
    if (!current) return;
    applyChanges(current, options, frozen);
    setRef(viewRef, current.view);
    const followRefs = (): void => applyChanges(current, readOptions(), frozen);
    const timer = given.some(([, value]) => isRef(value)) ? setInterval(followRefs, REF_POLL_MS) : undefined;
    return () => {
      clearInterval(timer);
      setRef(viewRef, null);
    };
  });

  useEffect(() => () => hide(shown, slot), [slot]);

  return createElement('canvas', { ...Object.fromEntries(attributes), ref: slot.attach });
}

function hide(shown: { current: Shown | undefined }, slot: CanvasSlot): void {
  shown.current?.view.dispose();
  shown.current = undefined;
  slot.takeBack();
}

/** Only what has changed is passed on, so a render does not undo the user's zoom. */
function applyChanges(shown: Shown, options: UntypedOptions, frozen: boolean): void {
  const names = Object.keys({ ...shown.options, ...options });
  const changed = names.filter((name) => !isSame(options[name], shown.options[name]));
  if (changed.length > 0) shown.view.update(Object.fromEntries(changed.map((name) => [name, options[name]])));
  if (frozen !== shown.frozen) shown.view.frozen = frozen;
  shown.options = options;
  shown.frozen = frozen;
}

function setRef(ref: Ref<View> | undefined, view: View | null): void {
  if (typeof ref === 'function') ref(view);
  else if (ref) ref.current = view;
}

/** One function for the component's whole life, which calls the latest `callback`. */
export function useStableCallback<T>(callback: ((value: T) => void) | undefined): typeof callback {
  const latest = useRef(callback);
  useInsertionEffect(() => {
    latest.current = callback;
  });
  const [stable] = useState(() => (value: T) => latest.current?.(value));
  return callback && stable;
}

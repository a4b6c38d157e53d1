import type { Graph, Signal, Stage } from './graph.js';
import type { Layout } from './layout.js';

/** Stages by name. Each asks for the settings of its own family, which planning need not know. */
type Stages = Record<string, Stage<Signal, never>>;

/** Features that belong together, as planning sees them. */
export interface Family {
  /** Features that are an array in each frame. */
  vectors?: Stages;
  /** Features that are a number in each frame. */
  scalars?: Stages;
  /** Columns that only its whole-clip steps read. */
  hidden?: Stages;
  /** Runs before any stage, for a family that replaces a stage of another. */
  prepare?(graph: Graph<never>): void;
  /** What it adds to the layout, once the features that were asked for are in the graph. */
  describe?(graph: Graph<never>, signals: ReadonlyMap<string, Signal>): Partial<Pick<Layout, 'clip' | 'emptyBands'>>;
}

/**
 * How `modelInput` makes a model's tensor of a clip. The steps run in the order of these fields, and no other call
 * applies them.
 */
export interface ModelInputSteps {
  /** Steps on the samples, once they are at `sampleRate`: cutting, then normalising, then padding. */
  samples?: SampleSteps;
  /** The features that stand side by side in each row. Default `['logMel']`. */
  features?: readonly string[];
  /** Cuts or pads the rows, one for each frame. */
  rows?: RowSteps;
  /** Joins neighbouring rows into one. */
  stack?: StackOptions;
  /** Statistics stored from training, for the finished rows: each column becomes (x − mean) / deviation. */
  normalize?: {
    /** One value for all columns, or one for each. Default 0. */
    mean?: number | readonly number[];
    /** One value for all columns, or one for each. Default 1. */
    deviation?: number | readonly number[];
  };
  /**
   * The tensor's axes: 'rows' and 'columns' in either order. A number adds an axis of that many copies, such as 1 for
   * an image's channel. Default `['rows', 'columns']`.
   */
  axes?: readonly ('rows' | 'columns' | number)[];
}

/** A length, in samples or in rows. */
export interface LengthOptions {
  /** Exactly this many: `minLength` and `maxLength` at once. Default: as many as there are. */
  length?: number;
  /** Fewer are padded to this many. Default 0. */
  minLength?: number;
  /** More are cut to this many. Default: no limit. */
  maxLength?: number;
  /** After that, padding goes on to a multiple of this. Default 1. */
  multiple?: number;
  /** Where padding goes. With 'nowhere', a clip that needs some is refused. Default 'end'. */
  padAt?: 'start' | 'end' | 'nowhere';
  /** Which part of a long clip is dropped. With 'nowhere', it is refused. Default 'end'. */
  cutAt?: 'start' | 'end' | 'nowhere';
}

/** Steps on a clip's samples. */
export interface SampleSteps extends LengthOptions {
  /** 'standard' is (x − mean) / √(variance + 1e-7); 'peak' scales the largest sample to `peak`. Default 'none'. */
  normalize?: 'none' | 'standard' | 'peak';
  /** In ±1, for `normalize: 'peak'`. Default 1. */
  peak?: number;
  /** The padding: zeros, the clip over and over, or as many whole copies as fit and then zeros. Default 'zeros'. */
  fill?: 'zeros' | 'repeat' | 'repeatWhole';
}

/** Steps on a clip's rows. */
export interface RowSteps extends LengthOptions {
  /** Rows of padding that every clip gets, before `minLength` and `multiple` are met. Default 0. */
  extra?: number;
  /** The value in a row of padding. Default 0. */
  fill?: number;
}

/** New row i is made of the `rows` rows from i · stride − before on. */
export interface StackOptions {
  /** Rows that become one. */
  rows: number;
  /** Rows from one stack to the next. Default: `rows`. */
  stride?: number;
  /** Rows by which each stack starts early. Default 0. */
  before?: number;
  /**
   * What a stack holds where it reaches past the clip: 'zeros', or the outer row again ('repeat'). T rows then give
   * ⌈T / stride⌉ stacks. With 'drop', such a stack is left out. Default 'drop'.
   */
  edges?: 'drop' | 'zeros' | 'repeat';
  /** Whether each column's values stand together (a₀ a₁ b₀ b₁), rather than each row's (a₀ b₀ a₁ b₁). Default false. */
  interleave?: boolean;
}

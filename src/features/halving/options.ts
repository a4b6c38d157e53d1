// This family has no features and no options. `cqt`, `octave-bands` and `pitch` build on it.
export {};

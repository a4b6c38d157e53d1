// This family has no features and no options. `cqt` and `octave-bands` build on it.
export {};

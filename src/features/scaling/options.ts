// This family has no features and no options. Those that scale by a sum or a maximum build on it.
export {};

/**
 * A `Float32Array` whose buffer is not shared, so that it can be transferred or copied into an `AudioBuffer`.
 * That is `Float32Array<ArrayBuffer>`, spelled so that TypeScript before 5.7 can read it too.
 */
export type OwnedFloats = ReturnType<typeof Float32Array.of>;

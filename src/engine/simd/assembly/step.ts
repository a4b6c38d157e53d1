// A step in memory is the number of its op, followed by its fields. `../machine.ts` writes it there.

export const STEP_BYTES: usize = 64;

export function opOf(step: usize): i32 {
  return load<i32>(step);
}

export function fieldsOf<Fields>(step: usize): Fields {
  return changetype<Fields>(step + sizeof<i32>());
}

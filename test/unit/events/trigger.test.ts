import { expect, test } from 'vitest';
import { createTrigger } from '../../../src/index.js';

/** Pushes a score for each sign, '#' high and '.' low, and marks those that fire. */
function fire(signs: string, options = {}, stepSeconds = 0.08): string {
  const trigger = createTrigger(options);
  return [...signs].map((sign, at) => (trigger.push(sign === '#' ? 0.9 : 0.1, at * stepSeconds) ? '^' : ' ')).join('');
}

test.each([
  ['words that are 0.5 s apart', '######......######......######', '^           ^           ^     '],
  ['a dip of 0.25 s, which four scores may catch', '.##....##...', ' ^          '],
  ['a score that stays high', '#'.repeat(40), '^'.padEnd(40)],
  ['a mean, which passes over a spike', '#...#...####', '         ^  ', { meanOf: 3 }],
  ['a shorter gap', '#..#', '^  ^', { gapSeconds: 0.2 }],
  ['a model that scores seldom', '##.#', '^  ^', {}, 0.5],
  ['scores on both sides of a pause', '##', '^^', {}, 5],
])('%s', (_name, signs, expected, options = {}, stepSeconds = 0.08) => {
  expect(fire(signs, options, stepSeconds)).toBe(expected);
});

test('of several classes the best fires, once, and a word may follow another at once', () => {
  const trigger = createTrigger({ labels: ['silence', 'go', 'no'], ignore: ['silence'], threshold: [0, 0.3, 0.4] });
  const [silence, both, go, no] = [
    [1, 0, 0],
    [0, 0.375, 0.625],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const scores = [silence, both, go, no, no, no, no, go, go, silence];
  expect(scores.flatMap((each, at) => trigger.push(Float32Array.from(each), at / 10) ?? [])).toEqual([
    { index: 2, label: 'no', score: 0.625, time: 0.1 },
    { index: 1, label: 'go', score: 1, time: 0.7 },
  ]);
});

test('a reset, and a time that goes back, start afresh', () => {
  const trigger = createTrigger();
  expect(trigger.push(1, 5)).toEqual({ index: 0, label: undefined, score: 1, time: 5 });
  expect(trigger.push(1, 0)).toBeDefined();
  trigger.reset();
  expect(trigger.push(1, 0.1)).toBeDefined();
});

test.each([
  [() => createTrigger().push(Number.NaN, 0), 'Score 0 is NaN'],
  [() => createTrigger().push(Promise.resolve(1), 0), 'Await it first'],
  [() => createTrigger().push('0.9', 0), "Score 0 is '0'"],
  [() => createTrigger().push(0.9), 'time is undefined'],
  [() => createTrigger({ labels: ['a', 'b'] }).push([1, 0, 0], 0), '3 scores for 2 classes'],
  [() => createTrigger({ labels: ['a', 'b'], ignore: ['c'] }), "ignore[0] is 'c'"],
  [() => createTrigger({ ignore: ['c'] }), 'Add labels'],
  [() => createTrigger({ labels: ['a', 'b'], threshold: [1] }), '1 numbers for 2 labels'],
])('a wrong call is refused: %#', (call, message) => {
  expect(call).toThrow(message);
});

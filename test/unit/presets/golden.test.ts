import { describe, expect, it } from 'vitest';
import { analyze } from '../../../src/index.js';
import { measure, ourMatrices, TOLERANCES } from '../../reference/compare.js';
import { readGolden } from '../../reference/golden.js';
import { decodeFloats } from '../../reference/oracle.js';
import { REFERENCES } from '../../reference/references.js';
import { KERNELS } from '../../support/frames.js';
import { noise } from '../../support/signals.js';

describe.each(Object.entries(REFERENCES))('%s', (name, { preset, usual, rare = [] }) => {
  const cases = readGolden(name);

  it('has golden vectors for its listed arguments', () => {
    expect(cases.map(({ args }) => args)).toEqual([...usual, ...rare]);
  });

  describe.each(cases.map((golden) => [JSON.stringify(golden.args), golden] as const))('%s', (_, golden) => {
    const config = preset(golden.args as never);

    it.each(KERNELS)("gives the reference's values on the %s kernel", (kernel) => {
      const errors = measure(ourMatrices(config, decodeFloats(golden.samples), golden.answer, kernel), golden.answer);
      expect(errors).toHaveProperty('log');
      for (const [kind, error] of Object.entries(errors)) expect(error, kind).toBeLessThanOrEqual(TOLERANCES[kind]);
    });

    it("gives the reference's count of frames", () => {
      const lengths = Object.keys(golden.frameCounts).map(Number);
      const framesOf = (length: number) =>
        analyze(noise(length), config.sampleRate!, { features: ['rms'], config, kernel: 'js' }).times.length;
      expect(lengths.length).toBeGreaterThan(5);
      expect(Object.fromEntries(lengths.map((length) => [length, framesOf(length)]))).toEqual(golden.frameCounts);
    });
  });
});

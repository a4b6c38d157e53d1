import { describe, expect, it } from 'vitest';
import { analyze, modelInput } from '../../../src/index.js';
import { decodeFloats } from '../../reference/answer.js';
import { FAULTS } from '../../reference/faults.js';
import { readGolden } from '../../reference/golden.js';
import { judge } from '../../reference/judge.js';
import { goldenArguments, REFERENCES } from '../../reference/references.js';
import { rowAxis } from '../../reference/tensor.js';
import { noise } from '../../support/signals.js';

const judgeGolden = (config, { samples, answer }) => judge(config, decodeFloats(samples), answer, () => answer);

describe.each(Object.entries(REFERENCES))('%s', (name, reference) => {
  const cases = readGolden(name);

  it('has golden vectors for its listed arguments', () => {
    expect(cases.map(({ args }) => args)).toEqual(goldenArguments(reference));
  });

  describe.each(cases.map((golden) => [JSON.stringify(golden.args), golden] as const))('%s', (_, golden) => {
    const config = reference.preset(golden.args as never);

    it("gives the reference's values on both kernels", async () => {
      const { verdict, detail, errors } = await judgeGolden(config, golden);
      expect({ verdict, detail }).toEqual({ verdict: 'equal', detail: undefined });
      expect(Object.keys(errors)).not.toEqual([]);
      // A float front end would meet the tolerance of the mean. On these clips no weight's rounding shows.
      expect(errors.mean ?? 0).toBeLessThan(1e-5);
    });

    const isTensor = 'tensor' in golden.answer.matrices;
    const hasFixedLength = isTensor && config.modelInput?.samples?.length;
    if (hasFixedLength) return;

    it("gives the reference's count of frames", () => {
      const lengths = Object.keys(golden.frameCounts).map(Number);
      const framesOf = (length: number) =>
        isTensor
          ? modelInput(noise(length), config.sampleRate!, { config }).shape[rowAxis(config)]
          : analyze(noise(length), config.sampleRate!, { features: ['rms'], config, kernel: 'js' }).times.length;
      expect(lengths.length).toBeGreaterThan(2);
      expect(Object.fromEntries(lengths.map((length) => [length, framesOf(length)]))).toEqual(golden.frameCounts);
    });
  });
});

it.each(Object.entries(FAULTS))('does not excuse the planted fault "%s"', async (_, { reference, plant }) => {
  const [golden] = readGolden(reference);
  const config = plant(REFERENCES[reference].preset(golden.args));
  expect((await judgeGolden(config, golden)).verdict).toBe('different');
});

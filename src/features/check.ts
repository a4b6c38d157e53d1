/** The checks that need only the list of families, and none of their code. */
import { anything, type Check, describe, listOf, refuse, suggest } from '../config/check.js';
import { configCheck, type FamilyOptions } from '../config/resolve.js';
import { FAMILIES } from './index.js';

const MAX_FEATURES = 100;

const listed: { features: string[]; options: string[] }[] = Object.values(FAMILIES);
const featureNames = listed.flatMap(({ features }) => features);

function checkFeature(name: unknown, path: string): void {
  if (featureNames.includes(name as string)) return;
  refuse(`${path} is ${describe(name)}, which is no feature. ${suggest(String(name), featureNames)}`);
}

export const checkFeatures: Check = listOf(checkFeature, 1, MAX_FEATURES);

const uncheckedOptions: FamilyOptions = {
  checks: Object.fromEntries(listed.flatMap(({ options }) => options.map((key) => [key, anything]))),
};

/** Checks the shared options, and that every other key is some family's. Planning checks its value. */
export const checkConfigKeys: Check = configCheck([uncheckedOptions]);

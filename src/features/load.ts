/** Planning for a live page, which downloads only the families that it uses. */
import { review } from '../config/advice.js';
import type { Plan } from '../engine/plan.js';
import type { SpectrumStep, Step } from '../engine/steps.js';
import { type Planned, planFeatures } from '../plan/plan.js';
import { resolveConfig } from './config.js';
import { download, downloadFamilies } from './download.js';
import type { Config, Feature } from './index.js';
import { family as spectrum } from './spectrum/plan.js';

/** As `createPlan`, with the scripts that the worklet must have before it can run the plan. */
export async function loadAndPlan(
  features: readonly Feature[],
  config: Config | undefined,
  inputRate: number,
): Promise<Planned & { scripts: string[] }> {
  // The settings are a copy, so the caller may change its config while the families load.
  const settings = resolveConfig(config, inputRate);
  review(config, features);
  const downloads = await downloadFamilies(features, config ?? {});
  // Nearly every feature builds on the spectrum, so it comes with the page.
  const families = new Set([spectrum, ...downloads.flatMap(({ families }) => families)]);
  const planned = planFeatures(features, settings, [...families]);

  const steps = stepsOf(planned.plan);
  const offered = new Set(downloads.flatMap(({ scripts }) => scripts));
  const used = [...offered].filter(({ ops }) => steps.some(({ op }) => ops.includes(op)));
  const scripts = used.map(({ text }) => text);
  if (steps.some(lacksSimdLoop)) scripts.push(await loadFallbackScript());
  return { ...planned, scripts };
}

/** The script that lets a worklet run without WebAssembly. */
export async function loadFallbackScript(): Promise<string> {
  const { script } = await download(() => import('./generated/fallback-script.js'));
  return script.text;
}

function stepsOf({ resampler, streamSteps, steps, branches }: Plan): Step[] {
  const resampling = resampler ? [resampler.step] : [];
  return [...resampling, ...streamSteps, ...steps, ...branches.flatMap(stepsOf)];
}

function lacksSimdLoop(step: Step): boolean {
  return step.op === 'interpolate' || (step.op === 'spectrum' && !(step as SpectrumStep).lanes);
}

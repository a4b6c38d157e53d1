// Scores the music features, with the default config, on a folder of annotated recordings.

import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { sum } from '../../../../test/support/statistics.js';
import { checkNames, UsageError, userFolder, userPath, wholeNumber } from '../../../arguments.js';
import { checkEach } from '../../../bounds.js';
import { beats } from './beats.js';
import { CONDITIONS, TIMED_TASKS } from './conditions.js';
import { listRecordings, readExcerpt } from './excerpts.js';
import { keys } from './keys.js';
import { kicks, listKickRecordings } from './kicks.js';
import { onsets } from './onsets.js';
import { pitch } from './pitch.js';
import { checkStatedMeans } from './stated.js';
import type { Outcome, Task } from './task.js';

/** Each is named for the folder of its recordings. */
const TASKS: Record<string, Task> = { pitch, onsets, kicks, beats, keys };
const HALVES = ['tune', 'report'];

interface Result extends Outcome {
  name: string;
  half: string;
}

const sourceOf = ({ name }: Result) => name.split('-')[0];

function printRow(set: string, half: string, results: Result[]) {
  if (results.length === 0) return;
  const means = Object.keys(results[0].scores).map((column) => {
    const values = results.map(({ scores }) => scores[column]).filter((value) => !Number.isNaN(value));
    return values.length > 0 ? (sum(values) / values.length).toFixed(3) : '';
  });
  console.log(`| ${[set, half, results.length, ...means].join(' | ')} |`);
}

/** Means over excerpts: for each source, which is a name up to its first hyphen, and then for all. */
function printTable(task: string, results: Result[], everyFile: boolean) {
  const columns = [task, 'half', 'excerpts', ...Object.keys(results[0].scores)];
  console.log(`\n| ${columns.join(' | ')} |\n${'|---'.repeat(columns.length)}|`);
  if (everyFile) for (const result of results) printRow(result.name, result.half, [result]);

  for (const source of [...new Set(results.map(sourceOf)), 'all']) {
    const ofSource = results.filter((result) => source === 'all' || sourceOf(result) === source);
    const halves = [...new Set(ofSource.map(({ half }) => half))];
    for (const half of halves) {
      const ofHalf = ofSource.filter((result) => result.half === half);
      printRow(source, half, ofHalf);
    }
    if (halves.length > 1) printRow(source, 'both', ofSource);
  }
}

function recordingsOf(task: string, halfFolder: string): { path: string; referenceStem?: string }[] {
  return task === 'kicks' ? listKickRecordings(halfFolder) : listRecordings(halfFolder).map((path) => ({ path }));
}

function writeEstimates(folder: string, { name, estimates }: Result) {
  mkdirSync(folder, { recursive: true });
  for (const [ending, rows] of Object.entries(estimates)) {
    writeFileSync(join(folder, `${name}.${ending}`), rows.map((row) => `${row.join(',')}\n`).join(''));
  }
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    half: { type: 'string' },
    only: { type: 'string', default: '' },
    rate: { type: 'string', default: '48000' },
    condition: { type: 'string' },
    files: { type: 'boolean', default: false },
    out: { type: 'string' },
  },
});
const [given, ...named] = positionals;
const tasks = named.length > 0 ? named : Object.keys(TASKS);
const halves = options.half ? [options.half] : HALVES;
checkNames('task', tasks, Object.keys(TASKS));
checkNames('half', halves, HALVES);
const { condition } = options;
if (condition !== undefined) checkNames('condition', [condition], Object.keys(CONDITIONS));
if (condition === 'slow') checkNames('task for slowed recordings', tasks, TIMED_TASKS);
const folder = userFolder(given);
const rate = wholeNumber('--rate', options.rate);

for (const task of tasks) {
  const taskFolder = userFolder(join(folder, task));
  const results: Result[] = [];
  for (const half of halves) {
    const recordings = recordingsOf(task, join(taskFolder, half));
    for (const { path, referenceStem } of recordings.filter(({ path }) => basename(path).includes(options.only))) {
      const recorded = await readExcerpt(path, rate, referenceStem);
      const excerpt = condition ? CONDITIONS[condition](recorded) : recorded;
      if (excerpt.reference().length === 0) throw new UsageError(`${path} has no reference beside it.`);
      const result = { name: excerpt.name, half, ...TASKS[task](excerpt) };
      if (options.out) writeEstimates(join(userPath(options.out), task), result);
      results.push(result);
    }
  }
  if (results.length === 0)
    throw new UsageError(`There is no recording to score in ${halves.join('/ or ')}/ of ${taskFolder}.`);
  printTable(task, results, options.files);
  const mainScores = results.map(({ scores }) => Object.values(scores)[0]);
  checkEach(`${task}, the first column`, mainScores, { atLeast: 0, atMost: 1 });
  if (!condition) checkStatedMeans(task, rate, (source) => results.filter((result) => sourceOf(result) === source));
}

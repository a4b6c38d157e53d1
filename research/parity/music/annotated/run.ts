// Scores the music features, with the default config, on a folder of annotated recordings.

import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { sum } from '../../../../test/support/statistics.js';
import { beats } from './beats.js';
import { listRecordings, readExcerpt } from './excerpts.js';
import { keys } from './keys.js';
import { onsets } from './onsets.js';
import { pitch } from './pitch.js';
import type { Outcome, Task } from './task.js';

/** Each is named for the folder of its recordings. */
const TASKS: Record<string, Task> = { pitch, onsets, beats, keys };
const HALVES = ['tune', 'report'];

const USAGE = `Usage: npm run research -- score-music FOLDER [${Object.keys(TASKS).join('] [')}] [options]
  --half tune|report  Score only that half
  --only TEXT         Score only the excerpts with this in their names
  --rate HZ           The rate of the input. Default 48000
  --files             Print a row for each excerpt too
  --out FOLDER        Write the estimates there, in the form of the references`;

interface Result extends Outcome {
  name: string;
  half: string;
}

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

/** npm runs a script from the project's root, wherever the user stands. */
const fromUser = (path: string) => resolve(process.env.INIT_CWD ?? '', path);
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
    files: { type: 'boolean', default: false },
    out: { type: 'string' },
  },
});
const [folder, ...named] = positionals;
const tasks = named.length > 0 ? named : Object.keys(TASKS);
const halves = options.half ? [options.half] : HALVES;
if (!folder || tasks.some((task) => !(task in TASKS)) || !HALVES.includes(halves[0])) fail(USAGE);

for (const task of tasks) {
  const taskFolder = join(fromUser(folder), task);
  const results: Result[] = [];
  for (const half of halves) {
    const paths = listRecordings(join(taskFolder, half)).filter((path) => basename(path).includes(options.only));
    for (const path of paths) {
      const excerpt = await readExcerpt(path, Number(options.rate));
      if (excerpt.reference().length === 0) fail(`${path} has no reference beside it.`);
      const result = { name: excerpt.name, half, ...TASKS[task](excerpt) };
      if (options.out) writeEstimates(join(fromUser(options.out), task), result);
      results.push(result);
    }
  }
  if (results.length > 0) printTable(task, results, options.files);
  else {
    console.error(`\nThere is no recording to score in ${halves.join('/ or ')}/ of ${taskFolder}.`);
    process.exitCode = 1;
  }
}

// Scores notes() on rendered melodies and on real recordings, with basic-pitch beside it.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createExtractor, notes } from '../../../../src/index.js';
import { seededRandom } from '../../../../src/random.js';
import { sing } from '../../../../test/reference/music/singer.js';
import { floatWav } from '../../../../test/support/wav-file.js';
import { onlyFolder, userFolder } from '../../../arguments.js';
import { checkBound } from '../../../bounds.js';
import { cachedFolder } from '../../../cache.js';
import { pythonWith, sourcesOf } from '../../python.js';
import { listRecordings, readExcerpt } from '../annotated/excerpts.js';
import { CONDITIONS } from '../conditions.js';
import { compose, INSTRUMENTS, render } from './melodies.js';

const RATE = 48000;
const BLOCK = 128;
const NOTES_IN_A_MELODY = 120;
/** The network was trained, and its thresholds were chosen, on other seeds. */
const FIRST_SEED = 1000;
const TOLERANCE_SECONDS = 0.07;
const PROMPT_SECONDS = 0.08;
const USUAL_LEAST_F = 0.95;
/** As recorded. A string that rings on hides a note an octave above it. */
const LEAST_F = { guitar: 0.94 };
/** Real recordings in `onsets/tune`, whose references hold only the starts. */
const RECORDINGS = {
  vocadito: { name: /^vocadito-/, leastF: 0.88 },
  'GuitarSet solo': { name: /^guitarset-.*_solo/, leastF: 0.84 },
};

/** A reference with no `note` matches any pitch. */
interface Onset {
  start: number;
  note?: number;
  /** How much sound had come when `onStart` was called, and the note that it was told. */
  knownAt?: number;
  toldNote?: number;
}

interface Take {
  set: string;
  samples: Float32Array;
  expected: Onset[];
}

async function findNotes(samples: Float32Array): Promise<Onset[]> {
  const extractor = createExtractor({ inputRate: RATE, features: ['note', 'onset', 'rms'] });
  const told: Partial<Onset>[] = [];
  let pushed = 0;
  const stream = notes(extractor, { onStart: ({ note }) => told.push({ knownAt: pushed / RATE, toldNote: note }) });
  while (pushed < samples.length) {
    pushed += BLOCK;
    extractor.push(samples.subarray(pushed - BLOCK, pushed));
  }
  extractor.flush();
  extractor.close();
  const found: Onset[] = [];
  for await (const note of stream) found.push({ ...note, ...told[found.length] });
  return found;
}

function runBasicPitch(takes: Take[]): Onset[][] {
  const script = fileURLToPath(new URL('basic-pitch.py', import.meta.url));
  const files = takes.map(({ samples }) => floatWav(samples, RATE));
  const folder = cachedFolder('basic-pitch', [readFileSync(script), ...files], (draft) => {
    const paths = files.map((_, index) => join(draft, `${index}.wav`));
    for (const [index, path] of paths.entries()) writeFileSync(path, files[index]);
    // Its own list of dependencies would bring TensorFlow.
    const python = pythonWith(['librosa', 'onnxruntime', 'mir_eval', 'pretty_midi', 'resampy']);
    const searched = [sourcesOf(python, ['basic-pitch']), process.env.PYTHONPATH].filter(Boolean);
    const env = { ...process.env, PYTHONPATH: searched.join(delimiter) };
    writeFileSync(join(draft, 'notes.json'), execFileSync(python, [script, ...paths], { env, stdio: 'pipe' }));
  });
  return JSON.parse(readFileSync(join(folder, 'notes.json'), 'utf8'));
}

/** F over all the takes of a set. Of the notes that were found: their sorted delays, and the share told rightly. */
function score(takes: Take[], estimates: Onset[][]) {
  const delays: number[] = [];
  let count = 0;
  let toldRightly = 0;
  for (const [index, { expected }] of takes.entries()) {
    const unused = new Set(estimates[index]);
    count += expected.length + unused.size;
    for (const { start, note } of expected) {
      const fits = (found: Onset) =>
        Math.abs(found.start - start) <= TOLERANCE_SECONDS && found.note === (note ?? found.note);
      const match = [...unused].find(fits);
      if (!unused.delete(match)) continue;
      delays.push(match.knownAt - start);
      if (match.toldNote === match.note) toldRightly++;
    }
  }
  delays.sort((a, b) => a - b);
  return { fMeasure: (2 * delays.length) / count, delays, toldRightly: toldRightly / delays.length };
}

async function gatherTakes(annotated: string): Promise<Take[]> {
  const takes: Take[] = [];
  for (const [index, [set, instrument]] of Object.entries(INSTRUMENTS).entries()) {
    const expected = compose(instrument, NOTES_IN_A_MELODY, FIRST_SEED + index);
    takes.push({ set, expected, samples: render(expected, { ...instrument, rate: RATE }) });
  }
  const sung = compose(INSTRUMENTS.voice, NOTES_IN_A_MELODY, FIRST_SEED + takes.length);
  takes.push({ set: 'synthetic singer', expected: sung, samples: sing(sung, RATE, { vibrato: 0.4, scoop: 1 }) });

  const paths = listRecordings(userFolder(join(annotated, 'onsets/tune')));
  for (const [set, { name }] of Object.entries(RECORDINGS)) {
    for (const path of paths.filter((path) => name.test(basename(path)))) {
      const { samples, reference } = await readExcerpt(path, RATE);
      takes.push({ set, samples, expected: reference().map(([time]) => ({ start: Number(time) })) });
    }
  }
  return takes;
}

const takes = await gatherTakes(onlyFolder());
const peer = runBasicPitch(takes);
const columns = [
  ...Object.keys(CONDITIONS),
  'basic-pitch',
  'median delay, ms',
  '9 in 10 by, ms',
  'known in 80 ms',
  'told rightly',
];
console.log(`| F | ${columns.join(' | ')} |\n|---${'|--:'.repeat(columns.length)}|`);

const results = new Map<string, ReturnType<typeof score>>();
for (const set of new Set(takes.map(({ set }) => set))) {
  const ofSet = takes.filter((take) => take.set === set);
  const random = seededRandom(results.size);
  const scores = [];
  for (const apply of Object.values(CONDITIONS)) {
    scores.push(score(ofSet, await Promise.all(ofSet.map(({ samples }) => findNotes(apply(samples, RATE, random))))));
  }
  const ofPeer = peer.filter((_, index) => takes[index].set === set);
  const { delays, toldRightly } = scores[0];
  const cells = [
    ...[...scores, score(ofSet, ofPeer)].map(({ fMeasure }) => fMeasure.toFixed(3)),
    ...[0.5, 0.9].map((share) => (1000 * delays[Math.floor(share * delays.length)]).toFixed(0)),
    `${((100 * delays.filter((delay) => delay <= PROMPT_SECONDS).length) / delays.length).toFixed(0)}%`,
    `${(100 * toldRightly).toFixed(0)}%`,
  ];
  console.log(`| ${[set, ...cells].join(' | ')} |`);
  results.set(set, scores[0]);
}

for (const [set, { fMeasure }] of results)
  checkBound(`${set}, F`, fMeasure, { atLeast: RECORDINGS[set]?.leastF ?? LEAST_F[set] ?? USUAL_LEAST_F });
const delays = [...results.values()].flatMap(({ delays }) => delays).sort((a, b) => a - b);
checkBound('The median delay of all notes, in seconds', delays[delays.length >> 1], { atMost: PROMPT_SECONDS });

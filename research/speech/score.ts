// Measures every figure of docs/speech-detector.md, and holds each to its bound.
import { parseArgs } from 'node:util';
import { checkNames, userFolder } from '../arguments.js';
import { checkAccuracy } from './accuracy.js';
import { readSentences, readSets } from './sets.js';
import { checkSpeed } from './speed.js';
import { checkJoined, checkNonSpeech } from './utterances.js';

const PARTS = ['accuracy', 'utterances', 'speed'];

const [given, ...named] = parseArgs({ allowPositionals: true }).positionals;
const folder = userFolder(given);
checkNames('part', named, PARTS);
const parts = named.length > 0 ? named : PARTS;

const sets = await readSets(folder);
if (parts.includes('speed')) checkSpeed(sets.meetings[0]);
if (parts.includes('accuracy')) checkAccuracy(sets);
if (parts.includes('utterances')) {
  await checkNonSpeech();
  await checkJoined(await readSentences(folder), sets.sounds);
}

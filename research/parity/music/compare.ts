// Measures the music features: against librosa and Meyda on recordings, and against the truth on synthesised sound.

import { basename, join } from 'node:path';
import { analyze } from '../../../src/index.js';
import { errorsAgainst } from '../../../test/reference/music/agreement.js';
import { cents, findOnsets, matchOnsets, scoreOnsets, worstPitchError } from '../../../test/reference/music/scores.js';
import { INSTRUMENTS, TIMBRES } from '../../../test/reference/music/synthesis.js';
import { KERNELS } from '../../../test/support/frames.js';
import { readRecording } from '../../../test/support/recordings.js';
import { median } from '../../../test/support/statistics.js';
import { recordingNames, userFile, userFolder } from '../../arguments.js';
import { check, checkBound } from '../../bounds.js';
import { runLibrosa, runMeyda } from './references.js';

const STFT = { fftSize: 2048, hopSize: 512 };
/** An empty band holds only rounding, some 1e-7 of the largest, and the power 0.23 lifts that to 0.025. */
const LIMITS = { spectralRolloff: 1, specificLoudness: 1e-7 ** 0.23 };
const RATES = [22050, 44100, 48000];
/** Onsets are compared on recordings longer than this. */
const PIECE_SECONDS = 30;

const read = async (path: string) => ({ name: basename(path), ...(await readRecording(path)), ...STFT });

function compareDescriptors(reference: 'librosa' | 'meyda', clips, expectedOf) {
  console.log(`Against ${reference}, the worst of ${clips.length} recordings and both kernels`);
  const worst = new Map();
  for (const [index, clip] of clips.entries()) {
    const expected = expectedOf(clip, index);
    for (const [name, error] of KERNELS.flatMap((kernel) => errorsAgainst(reference, expected, clip, kernel))) {
      if (Number.isNaN(error) || error > (worst.get(name)?.error ?? -1)) worst.set(name, { error, where: clip.name });
    }
  }
  if (worst.size === 0) check(false, `Nothing was compared with ${reference}`);
  for (const [name, { error, where }] of worst) {
    const unit = name === 'spectralRolloff' ? 'in bins' : 'as a share of the largest value';
    checkBound(`${name} on ${where}, ${unit}`, error, { atMost: LIMITS[name] ?? 1e-3 });
  }
}

/** pyin hears a pitch at any level, and its frame of 2048 samples blurs a change of note into the frames around it. */
function comparePitch(solos) {
  console.log('Pitch within 50 cents of librosa.pyin, on the frames that it calls voiced');
  for (const [index, { pitch: expected }] of runLibrosa('pitch', solos).entries()) {
    const { name, samples, rate } = solos[index];
    const voiced = [...expected.keys()].filter((frame) => expected[frame] > 0);
    const isSteady = (frame: number) => [-1, 1].every((side) => cents(expected[frame + side], expected[frame]) <= 50);
    const shareOf = (frames: number[], pitch = {}) => {
      const { data } = analyze(samples, rate, { features: ['pitch'], config: { pitch } }).pitch;
      return frames.filter((frame) => cents(data[frame], expected[frame]) <= 50).length / frames.length;
    };
    const ungated = { minLevel: -240 };
    const steady = voiced.filter(isSteady);
    console.log(`       ${name}, with the default gate, ${voiced.length} frames: ${shareOf(voiced).toFixed(3)}`);
    checkBound(`${name}, with no gate, ${voiced.length} frames`, shareOf(voiced, ungated), { atLeast: 0.85 });
    checkBound(`${name}, with no gate, ${steady.length} steady frames`, shareOf(steady, ungated), { atLeast: 0.95 });
  }
}

function compareOnsets(pieces) {
  console.log('Onsets within 50 ms of librosa.onset.onset_detect; then without the half frame by which it delays them');
  for (const [index, { times }] of runLibrosa('onsets', pieces).entries()) {
    const { name, samples, rate } = pieces[index];
    const found = findOnsets(samples, rate);
    const scores = [0, STFT.fftSize / 2 / rate].map((delay) => {
      const expected = times.map((time) => time - delay);
      const { fMeasure, precision, recall } = matchOnsets(found, expected);
      if (!Number.isFinite(fMeasure)) check(false, `${name} has no onsets to compare`);
      return `F ${fMeasure.toFixed(2)} (precision ${precision.toFixed(2)}, recall ${recall.toFixed(2)})`;
    });
    console.log(`  ${name}: ${scores.join('; ')}`);
  }
}

function measureSynthesised() {
  console.log(`Steady tones from B0 to C7, the worst of ${RATES.join(', ')} Hz`);
  for (const [name, timbre] of Object.entries(TIMBRES)) {
    const error = Math.max(...RATES.map((rate) => worstPitchError(timbre, rate, 0.5)));
    checkBound(`${name}, in cents`, error, { atMost: 5 });
  }
  console.log('Onsets of 300 synthesised events, within 50 ms');
  for (const [name, instrument] of Object.entries(INSTRUMENTS)) {
    for (const rate of RATES) {
      const { fMeasure, delays } = scoreOnsets(instrument, rate, 300);
      const delay = (1000 * median(delays)).toFixed(0);
      checkBound(`${name} at ${rate} Hz, median delay ${delay} ms, F`, fMeasure, { atLeast: 0.95 });
    }
  }
}

const [given, ...soloPaths] = process.argv.slice(2);
const folder = userFolder(given);
const solos = await Promise.all(soloPaths.map(userFile).map(read));
const clips = await Promise.all(recordingNames(folder).map((name) => read(join(folder, name))));
const descriptors = runLibrosa('descriptors', clips);
compareDescriptors('librosa', clips, (_, index) => descriptors[index]);
compareDescriptors('meyda', clips, runMeyda);
if (solos.length > 0) comparePitch(solos);
compareOnsets(clips.filter(({ samples, rate }) => samples.length > PIECE_SECONDS * rate));
measureSynthesised();

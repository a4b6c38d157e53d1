// The detector's scores beside its peers', and under other conditions.
import { checkBound } from '../bounds.js';
import { printTable } from '../experiments/report.js';
import { createDetector, HOP_SECONDS, HOP_SIZE, resample } from './detector.js';
import { type Scores, score } from './metrics.js';
import { runPeers } from './peers.js';
import { type Clip, mapSets, RATE, type Sets } from './sets.js';

type Listener = (samples: Float32Array) => number[];

const HOUR_SECONDS = 3600;

function fromRate(rate: number): Listener {
  const detector = createDetector(rate);
  return (samples) => detector.hearAfresh(resample(samples, RATE, rate));
}

function quieterBy(decibels: number): Listener {
  const detector = createDetector(RATE);
  const gain = 10 ** (-decibels / 20);
  return (samples) => detector.hearAfresh(samples.map((sample) => gain * sample));
}

/** It first hears an hour of these clips, and never starts afresh. */
function afterAnHourOf(clips: Clip[]): Listener {
  const detector = createDetector(RATE);
  const hear: Listener = (samples) => detector.hear(samples.subarray(0, samples.length - (samples.length % HOP_SIZE)));
  for (let seconds = 0, turn = 0; seconds < HOUR_SECONDS; turn++) {
    seconds += hear(clips[turn % clips.length].samples).length * HOP_SECONDS;
  }
  return hear;
}

function printScores(title: string, scores: Record<string, Scores>): void {
  const header = ['Mixes: AUC', 'F1', 'Meetings: AUC', 'F1', 'False speech: music', 'ESC-10', 'Start delay'];
  const rows = Object.entries(scores).map(([name, row]) => [
    name,
    ...[row.mixesAuc, row.mixesF1, row.meetingsAuc, row.meetingsF1].map((share) => share.toFixed(3)),
    ...[row.musicPercent, row.soundsPercent].map((percent) => `${percent.toFixed(1)}%`),
    `${row.startDelayMs.toFixed(0)} ms`,
  ]);
  console.log();
  printTable([title, ...header], rows);
}

export function checkAccuracy(sets: Sets): void {
  const scoreWith = (listen: Listener): Scores => {
    const probabilities = mapSets(sets, (clips) => clips.map(({ samples }) => listen(samples)));
    return score(sets, { hopSeconds: HOP_SECONDS, probabilities });
  };

  const own = scoreWith(fromRate(RATE));
  const peers = Object.entries(runPeers(sets)).map(([name, outputs]) => [name, score(sets, outputs)]);
  printScores('Detector', { melstream: own, ...Object.fromEntries(peers) });
  checkBound('AUC on the mixes', own.mixesAuc, { atLeast: 0.98 });
  checkBound('F1 on the mixes', own.mixesF1, { atLeast: 0.94 });
  checkBound('AUC on the meetings', own.meetingsAuc, { atLeast: 0.94 });
  checkBound('False speech on music, %', own.musicPercent, { atMost: 2 });
  checkBound('False speech on ESC-10, %', own.soundsPercent, { atMost: 2.5 });

  const conditions = {
    'From 8 kHz': scoreWith(fromRate(8000)),
    'From 44.1 kHz': scoreWith(fromRate(44100)),
    'From 48 kHz': scoreWith(fromRate(48000)),
    '30 dB quieter': scoreWith(quieterBy(30)),
    'After an hour, with no fresh start': scoreWith(afterAnHourOf(Object.values(sets).flat())),
  };
  printScores('Condition', conditions);
  for (const [name, other] of Object.entries(conditions)) {
    const lostAuc = Math.max(own.mixesAuc - other.mixesAuc, own.meetingsAuc - other.meetingsAuc);
    const addedPercent = Math.max(other.musicPercent - own.musicPercent, other.soundsPercent - own.soundsPercent);
    checkBound(`${name}: AUC lost`, lostAuc, { atMost: 0.01 });
    checkBound(`${name}: false speech added, in points`, addedPercent, { atMost: 1 });
  }
}

// The sounds that the voicing network learns from, each with its pitch.

import { basename } from 'node:path';
import { seededRandom } from '../../src/random.js';
import { harmonicTone, hzOf, TIMBRES } from '../../test/reference/music/synthesis.js';
import { listRecordings, readExcerpt, resample } from '../parity/music/annotated/excerpts.js';
import { colouredNoise, inRoom, withNoise } from '../parity/music/conditions.js';
import { compose, INSTRUMENTS, render } from '../parity/music/notes/melodies.js';
import { TRACKER_RATE, type Track, trackSpeech } from '../parity/music/pitch/trackers.js';

export const RATE = TRACKER_RATE;

export interface Sound {
  samples: Float32Array;
  /** Where these disagree, each counts in part. */
  references: Track[];
}

/** Sounds of one kind, and their part in the loss. */
export interface Group {
  name: string;
  weight: number;
  sounds: Sound[];
}

const UTTERANCE_SECONDS = 4;
const NOISE_SECONDS = 20;
/** Only these annotated recordings are used, as their licence, CC BY, lets the weights ship. */
const OPEN_SOURCES = /^(note|vocadito)-/;

const random = seededRandom(1);
const between = (least: number, most: number) => least + (most - least) * random();
const pick = <T>(choices: T[]): T => choices[Math.floor(random() * choices.length)];

async function readAll(paths: string[], seconds: number): Promise<Float32Array[]> {
  const recordings: Float32Array[] = [];
  for (const path of paths) recordings.push((await readExcerpt(path, RATE)).samples.slice(0, seconds * RATE));
  return recordings;
}

/** Played faster or slower, for higher and lower voices than the recordings have. */
function atSpeed({ samples, references }: Sound, speed: number): Sound {
  return {
    samples: resample(samples, speed * RATE, RATE),
    references: references.map((track) => (time) => speed * track(speed * time)),
  };
}

async function annotatedSounds(folder: string): Promise<Sound[]> {
  const paths = listRecordings(folder).filter((path) => OPEN_SOURCES.test(basename(path)));
  const excerpts = await Promise.all(paths.map((path) => readExcerpt(path, RATE)));
  return excerpts.map(({ samples, reference }) => {
    const rows = reference().map((row) => row.map(Number));
    const [first, last] = [rows[0][0], rows.at(-1)[0]];
    const track: Track = (time) => rows[Math.round(((time - first) / (last - first)) * (rows.length - 1))]?.[1] ?? -1;
    return { samples, references: [track] };
  });
}

/** A note needs this long to sound, and what rings on after it is not judged. */
const ATTACK_SECONDS = 0.03;

function melodies(): Sound[] {
  const sounds: Sound[] = [];
  for (const [index, instrument] of Object.values(INSTRUMENTS).entries()) {
    const melody = compose(instrument, 100, 100 + index);
    const samples = resample(render(melody, { ...instrument, rate: 48000 }), 48000, RATE).slice(0, 15 * RATE);
    const track: Track = (time) => {
      const played = melody.find(({ start, end }) => time > start + ATTACK_SECONDS && time < end);
      return played ? hzOf(played.note) : -1;
    };
    sounds.push({ samples, references: [track] });
  }
  return sounds;
}

/** Three tones of 0.3 s, anywhere from A0 to A8 and up to 35 dB apart, with pauses between them. */
function plainTones(): Sound {
  const [turnSeconds, toneSeconds, edgeSeconds] = [0.5, 0.3, 0.02];
  const pitches = [0, 1, 2].map(() => hzOf(between(21, 117)));
  const samples = new Float32Array(pitches.length * turnSeconds * RATE);
  for (const [turn, hz] of pitches.entries()) {
    const gain = 10 ** (-between(0, 35) / 20);
    const timbre = hz > RATE / 8 ? TIMBRES.sine : pick(Object.values(TIMBRES));
    const tone = harmonicTone(hz, RATE, toneSeconds * RATE, (harmonic) => gain * timbre(harmonic));
    samples.set(tone, turn * turnSeconds * RATE);
  }
  const track: Track = (time) => {
    const age = time % turnSeconds;
    const isEdge = [0, toneSeconds, turnSeconds].some((edge) => Math.abs(age - edge) < edgeSeconds);
    if (isEdge) return -1;
    return age < toneSeconds ? (pitches[Math.floor(time / turnSeconds)] ?? -1) : 0;
  };
  return { samples, references: [track] };
}

/** Steady for half of its length, and then in bursts, as of knocks and breaths. */
function madeNoise(pole: number): Float32Array {
  const samples = colouredNoise(NOISE_SECONDS * RATE, pole, random);
  let [gain, decay] = [1, 1];
  for (let at = samples.length / 2; at < samples.length; at++, gain *= decay) {
    if (random() < 3 / RATE) [gain, decay] = [between(1, 10), Math.exp(-between(5, 60) / RATE)];
    samples[at] *= gain + 0.05;
  }
  return samples;
}

export async function gather(paths: { speech: string[]; noise: string[]; annotated: string }): Promise<Group[]> {
  const noises = [...(await readAll(paths.noise, NOISE_SECONDS)), ...[0, 0.8, 0.95, 0.99, 0.998].map(madeNoise)];
  const noisy = (sound: Sound, leastDb = 5, mostDb = 20): Sound => ({
    ...sound,
    samples: withNoise(sound.samples, pick(noises), between(leastDb, mostDb), random),
  });
  const roomy = (sound: Sound) => noisy({ ...sound, samples: inRoom(sound.samples, RATE, random) }, 25, 45);
  const harder = (sound: Sound) => pick([noisy, roomy])(sound);

  const utterances = await readAll(paths.speech, UTTERANCE_SECONDS);
  const speech = trackSpeech(utterances).map(({ praat, swiftF0 }, index) => ({
    samples: utterances[index],
    references: [praat, swiftF0],
  }));
  const music = [...(await annotatedSounds(paths.annotated)), ...melodies()];
  const tones = Array.from({ length: 150 }, plainTones);
  return [
    { name: 'speech', weight: 5, sounds: speech },
    {
      name: 'speech, lower and higher',
      weight: 1.5,
      sounds: speech.map((sound) => atSpeed(sound, pick([0.75, 1.25]))),
    },
    { name: 'speech, harder', weight: 2.5, sounds: speech.map(harder) },
    { name: 'music', weight: 3, sounds: music },
    { name: 'music, harder', weight: 2, sounds: music.map((sound) => harder(atSpeed(sound, pick([1, 2])))) },
    { name: 'tones', weight: 2, sounds: tones.map((sound) => noisy(sound, 0, pick([15, 80]))) },
    { name: 'noise', weight: 4, sounds: noises.map((samples) => ({ samples, references: [() => 0] })) },
  ];
}

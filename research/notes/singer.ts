// A synthetic singer of words, who is as unsteady as an amateur may be. Each call draws another voice and manner.

import { hzOf } from '../../test/reference/music/synthesis.js';
import type { PlayedNote } from '../parity/music/notes/melodies.js';
import type { Chance } from './chance.js';

/** The voice is steered once in each millisecond. */
const TICK_RATE = 1000;
const TAIL_SECONDS = 0.4;
/** The first three formants of five vowels, and of a hummed consonant, in Hz. */
const VOWELS = [
  [750, 1200, 2600],
  [500, 1850, 2550],
  [320, 2250, 2950],
  [480, 850, 2550],
  [340, 800, 2400],
];
const HUM = [250, 1100, 2300];

/** What the singer aims at in each tick. The voice follows with some inertia. */
interface Aims {
  pitch: Float32Array;
  /** Semitones on top of that, which no inertia smooths. */
  bend: Float32Array;
  voice: Float32Array;
  hiss: Float32Array;
  formants: number[][];
}

const tickOf = (seconds: number) => Math.max(Math.round(seconds * TICK_RATE), 0);
const ease = (position: number) => (1 - Math.cos(Math.PI * Math.max(0, Math.min(1, position)))) / 2;

function drawManner({ between, scaled, happens }: Chance) {
  return {
    tuning: between(-0.5, 0.5),
    intonation: between(0, 0.3),
    wander: happens(0.2) ? 0 : scaled(0.04, 0.25),
    vibrato: happens(0.35) ? 0 : scaled(0.15, 1.2),
    vibratoHz: between(4.5, 7),
    vibratoDelay: happens(0.4) ? 0 : between(0.1, 0.5),
    scoopShare: between(0, 1),
    deepestScoop: scaled(0.7, 4),
    wordShare: happens(0.2) ? 0 : between(0.3, 0.9),
    /** The pitch moves as a mass on a spring. With little damping, it overshoots. */
    springHz: scaled(2.8, 14),
    damping: between(0.5, 1),
    attackSeconds: scaled(0.006, 0.03),
    breath: scaled(0.003, 0.15),
    tremolo: between(0, 0.25),
  };
}
type Manner = ReturnType<typeof drawManner>;

/** Adds a curve, whose argument runs from 0 to 1, between two times. */
function addCurve(values: Float32Array, from: number, to: number, curve: (position: number) => number) {
  const [first, last] = [tickOf(from), Math.min(tickOf(to), values.length)];
  for (let tick = first; tick < last; tick++) values[tick] += curve((tick - first) / (last - first));
}

/** A voiced consonant, such as m, l or d. */
function addHum(aims: Aims, from: number, to: number, { scaled, happens }: Chance) {
  const [first, last] = [tickOf(from), tickOf(to)];
  aims.voice.fill(aims.voice[last + 1] * scaled(0.12, 0.7), first, last);
  aims.formants.fill(happens(0.7) ? HUM : VOWELS[4], first, last);
  const dip = happens(0.6) ? scaled(0.3, 2.5) : 0;
  addCurve(aims.bend, from, to + 0.02, (position) => -dip * Math.sin(Math.PI * position) ** 2);
}

/** A consonant comes just before its note, as singers put the vowel on the beat. */
function addConsonant(aims: Aims, start: number, room: number, dice: Chance) {
  const { between, scaled, happens } = dice;
  const from = start - Math.min(scaled(0.04, 0.14), room);
  const [first, last] = [tickOf(from), tickOf(start)];
  if (happens(0.55)) {
    const lateness = between(0, 0.045);
    addHum(aims, from + lateness, start + lateness, dice);
    return;
  }
  aims.voice.fill(0, first, last);
  const isPlosive = happens(0.5);
  aims.hiss.fill(scaled(0.03, 2), isPlosive ? Math.max(first, tickOf(start - between(0.01, 0.04))) : first, last);
  const jolt = between(-0.5, 1.2);
  addCurve(aims.bend, start, start + 0.04, (position) => jolt * (1 - position) ** 2);
}

function planAims(melody: PlayedNote[], manner: Manner, dice: Chance): Aims {
  const { between, scaled, happens, pick } = dice;
  const ticks = tickOf(melody.at(-1).end + TAIL_SECONDS);
  const [pitch, bend, voice, hiss] = [0, 1, 2, 3].map(() => new Float32Array(ticks));
  const aims = { pitch: pitch.fill(melody[0].note), bend, voice, hiss, formants: new Array(ticks).fill(VOWELS[0]) };
  // The spring is halfway to a new pitch after this long, and there the note starts.
  const lead = 0.24 / manner.springHz;

  for (const [index, { start, end, note, velocity }] of melody.entries()) {
    const before = melody[index - 1];
    const gap = before ? start - before.end : 1;
    const hasWord = happens(manner.wordShare);
    pitch.fill(note, tickOf(start - (gap > 0.1 ? gap / 2 : lead + gap / 2 + (hasWord ? between(0, 0.04) : 0))));
    const swell = scaled(0.6, 1.4);
    addCurve(voice, start, end, (position) => velocity * swell ** position);
    if (hasWord || happens(0.1)) aims.formants.fill(pick(VOWELS), tickOf(start));
    if (hasWord) addConsonant(aims, start, before ? (start - before.start) / 2.2 : start, dice);
    // Neither a diphthong nor a consonant within a syllable is a new note.
    if (end - start > 0.4 && happens(0.2 * manner.wordShare)) {
      const from = between(start + 0.15, end - 0.15);
      addHum(aims, from, from + between(0.03, 0.08), dice);
    }
    if (happens(0.15)) aims.formants.fill(pick(VOWELS), tickOf(between(start, end)));

    if ((gap > 0.02 || hasWord) && happens(manner.scoopShare)) {
      const depth = between(-0.15, 1) * manner.deepestScoop;
      const seconds = Math.min(scaled(0.05, 0.25), 0.6 * (end - start));
      addCurve(bend, start - 0.03, start, (position) => -depth * ease(position));
      const left = pick([(position) => 1 - ease(position), (position) => (1 - position) ** 2]);
      addCurve(bend, start, start + seconds, (position) => -depth * left(position));
    }
    const isLast = !(melody[index + 1]?.start - end < 0.1);
    if (isLast && happens(0.4)) {
      const fall = scaled(0.3, 3);
      addCurve(bend, end - Math.min(0.1, (end - start) / 3), end + 0.06, (position) => -fall * position ** 2);
    }
    const phase = between(0, 2 * Math.PI);
    if (manner.vibratoDelay === 0) continue;
    addCurve(bend, start, end, (position) => {
      const age = position * (end - start);
      const depth = manner.vibrato * ease(age / manner.vibratoDelay - 0.3) * ease((end - start - age) / 0.05);
      return depth * Math.sin(2 * Math.PI * manner.vibratoHz * age + phase);
    });
  }
  return aims;
}

/** Noise with a deviation of about 1, that changes within this time. */
function wandering(seconds: number, { normal }: Chance): () => number {
  const learning = 1 / (seconds * TICK_RATE);
  let [rough, smooth] = [0, 0];
  return () => {
    rough += learning * (normal() - rough);
    smooth += learning * (rough - smooth);
    return (2 * smooth) / Math.sqrt(learning);
  };
}

/** A resonance that passes 0 Hz unchanged. */
function formant(rate: number, widthHz: number) {
  const radius = Math.exp((-Math.PI * widthHz) / rate);
  let [hz, feedback, last, beforeLast] = [500, 0, 0, 0];
  return {
    steer(aimHz: number) {
      hz += 0.06 * (aimHz - hz);
      feedback = 2 * radius * Math.cos((2 * Math.PI * hz) / rate);
    },
    filter(input: number) {
      const output = (1 - feedback + radius ** 2) * input + feedback * last - radius ** 2 * beforeLast;
      beforeLast = last;
      last = output;
      return output;
    },
  };
}

/** The sound, and the melody with the pitches that the singer really aimed at. */
export function singWords(written: PlayedNote[], rate: number, dice: Chance) {
  const manner = drawManner(dice);
  const melody = written.map((sung) => ({
    ...sung,
    note: sung.note + manner.tuning + manner.intonation * dice.between(-1, 1),
  }));
  const aims = planAims(melody, manner, dice);
  const samples = new Float32Array((aims.pitch.length * rate) / TICK_RATE);
  const formants = [160, 200, 280].map((widthHz) => formant(rate, widthHz * dice.scaled(0.8, 2.5)));
  const [drift, jitter, shimmer] = [0.06, 0.006, 0.04].map((seconds) => wandering(seconds, dice));
  const spring = (2 * Math.PI * manner.springHz) / TICK_RATE;
  let [pitch, speed, voice, turns] = [aims.pitch[0], 0, 0, 0];

  for (let tick = 0, at = 0; tick < aims.pitch.length; tick++) {
    speed += spring * (spring * (aims.pitch[tick] - pitch) - 2 * manner.damping * speed);
    pitch += speed;
    voice += (aims.voice[tick] - voice) / (manner.attackSeconds * TICK_RATE);
    const swing = Math.sin((2 * Math.PI * manner.vibratoHz * tick) / TICK_RATE);
    const vibrato = manner.vibratoDelay === 0 ? manner.vibrato * swing : 0;
    const step = hzOf(pitch + aims.bend[tick] + vibrato + manner.wander * (drift() + 0.4 * jitter())) / rate;
    const size = voice * Math.exp(manner.tremolo * manner.vibrato * swing + 0.6 * manner.wander * shimmer());
    for (const [index, resonance] of formants.entries()) resonance.steer(aims.formants[tick][index]);

    for (; at < ((tick + 1) * rate) / TICK_RATE; at++) {
      turns = (turns + step) % 1;
      const noise = dice.random() - 0.5;
      let sample = size * (sawtooth(turns, step) + manner.breath * noise);
      for (const resonance of formants) sample = resonance.filter(sample);
      samples[at] = 0.1 * (sample + aims.hiss[tick] * noise);
    }
  }
  return { samples, melody };
}

/** Its jump is rounded over two samples, so that little of it aliases. */
function sawtooth(turns: number, step: number): number {
  if (turns < step) return turns - 0.5 + (1 - turns / step) ** 2 / 2;
  if (turns > 1 - step) return turns - 0.5 - (1 + (turns - 1) / step) ** 2 / 2;
  return turns - 0.5;
}

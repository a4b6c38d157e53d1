import { assertValid, describe, isA, refuse, refuseInput } from '../config/check.js';
import { checkRate } from '../config/limits.js';
import type { SharedConfig } from '../config/types.js';

/** The parts of Web Audio's `AudioBuffer` that are read, so that a polyfill's or a Node.js package's serves too. */
export interface AudioBufferLike {
  /** Hz. */
  readonly sampleRate: number;
  /** All of them are read. */
  readonly numberOfChannels: number;
  /** One channel's samples, in ±1. Channels count from 0. */
  getChannelData(channel: number): Float32Array;
}

/** A clip in ±1: mono samples, a list of channels of one length, or an `AudioBuffer`. */
export type AudioInput = Float32Array | readonly Float32Array[] | AudioBufferLike;

/** What follows the audio in a call. An `AudioBuffer` knows its rate, so that may be left out. */
export type RateAndOptions<Options> = [inputRate: number, options: Options] | [options: Options];

/** More than any recording has. A longer list is one of frames, not of channels. */
const MAX_CHANNELS = 256;

function isAudioBuffer(audio: unknown): audio is AudioBufferLike {
  return typeof (audio as AudioBufferLike | undefined)?.getChannelData === 'function';
}

function channelsOf(audio: AudioInput): readonly Float32Array[] {
  if (isA('Float32Array', audio)) return [audio as Float32Array];
  const channels: unknown = isAudioBuffer(audio)
    ? Array.from({ length: audio.numberOfChannels }, (_, channel) => audio.getChannelData(channel))
    : audio;
  assertChannels(channels, 'a Float32Array in ±1, one for each channel, or an AudioBuffer');
  return channels;
}

/** `expected` is all that the call takes. A list that passes costs no allocation. */
export function assertChannels(channels: unknown, expected: string): asserts channels is readonly Float32Array[] {
  if (!Array.isArray(channels) || typeof channels[0] === 'number' || channels.length === 0) {
    refuseInput(`samples is ${describe(channels)}. Pass ${expected}.`);
  }
  if (channels.length > MAX_CHANNELS) {
    refuseInput(`samples has ${channels.length} channels, over the limit of ${MAX_CHANNELS}. Put the channels first.`);
  }
  for (let index = 0; index < channels.length; index++) {
    const channel = channels[index];
    if (!isFloat32Array(channel)) refuseInput(`samples[${index}] is ${describe(channel)}. Pass a Float32Array.`);
    if (channel.length === channels[0].length) continue;
    refuseInput(
      `samples[${index}] has ${channel.length} samples, but samples[0] has ${channels[0].length}. ` +
        'Pass the channels of one clip.',
    );
  }
}

/** It may come from another realm. */
export function isFloat32Array(value: unknown): value is Float32Array {
  return value instanceof Float32Array || isA('Float32Array', value);
}

/** Checks a call's audio and rate. The options are passed on as they came. */
export function readAudioArguments<Options>(
  audio: AudioInput,
  rest: RateAndOptions<Options>,
): { channels: readonly Float32Array[]; inputRate: number; options: Options } {
  const channels = channelsOf(audio);
  const ownRate = isAudioBuffer(audio) ? audio.sampleRate : undefined;
  const isRateLeftOut = ownRate !== undefined && typeof rest[0] === 'object';
  const [inputRate, options] = (isRateLeftOut ? [ownRate, rest[0]] : rest) as [number, Options];
  assertValid(inputRate, isRateLeftOut ? "The AudioBuffer's sampleRate" : 'inputRate', checkRate);
  if (ownRate !== undefined && inputRate !== ownRate) {
    refuse(
      `inputRate is ${inputRate}, but the AudioBuffer is at ${ownRate} Hz. Leave it out, and set config.sampleRate.`,
    );
  }
  return { channels, inputRate, options };
}

/** One channel, as `config.input.downmix` says. */
export function toMono(channels: readonly Float32Array[], config: SharedConfig | undefined): Float32Array {
  return config?.input?.downmix === 'first' ? channels[0]! : mixDown(channels);
}

/** The mean of channels of one length. A lone one is not copied. */
export function mixDown(channels: readonly Float32Array[]): Float32Array {
  if (channels.length === 1) return channels[0]!;
  const mix = new Float32Array(channels[0]!.length);
  mixInto(mix, channels, 0);
  return mix;
}

/** Fills `mix` with the mean of two or more channels from sample `start` on, rounded as on the audio thread. */
export function mixInto(mix: Float32Array, channels: readonly Float32Array[], start: number): void {
  const first = channels[0]!;
  const second = channels[1]!;
  const { length } = mix;
  if (channels.length === 2) {
    for (let at = 0; at < length; at++) mix[at] = Math.fround(first[start + at]! + second[start + at]!) * 0.5;
    return;
  }
  for (let at = 0; at < length; at++) mix[at] = first[start + at]! + second[start + at]!;
  for (let channel = 2; channel < channels.length; channel++) {
    const samples = channels[channel]!;
    for (let at = 0; at < length; at++) mix[at]! += samples[start + at]!;
  }
  for (let at = 0; at < length; at++) mix[at]! /= channels.length;
}

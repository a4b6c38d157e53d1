import { analyze } from 'melstream';

/** Mono samples in ±1. */
export interface Sound {
  name: string;
  samples: Float32Array<ArrayBuffer>;
  rate: number;
}

export function resample(sound: Sound, rate: number): Sound {
  if (sound.rate === rate) return sound;
  const { samples } = analyze(sound.samples, sound.rate, { features: ['samples'], config: { sampleRate: rate } });
  const length = Math.round((sound.samples.length * rate) / sound.rate);
  return { name: sound.name, samples: samples.data.slice(0, length), rate };
}

/** A buffer at the context's own rate. A buffer source resamples any other so crudely that it adds false tones. */
export function toAudioBuffer(sound: Sound, { sampleRate }: BaseAudioContext): AudioBuffer {
  const { samples } = resample(sound, sampleRate);
  const buffer = new AudioBuffer({ length: samples.length, sampleRate });
  buffer.copyToChannel(samples, 0);
  return buffer;
}

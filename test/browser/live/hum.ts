/** A mono WAV file. `sample` is given the time in seconds, and returns a value in ±1. */
export function wavFile(seconds: number, rate: number, sample: (time: number) => number): Blob {
  const samples = Int16Array.from({ length: seconds * rate }, (_, at) => 32767 * sample(at / rate));
  const monoPcm = [Uint16Array.of(1, 1), Uint32Array.of(rate, 2 * rate), Uint16Array.of(2, 16)];
  const chunks = ['WAVEfmt ', Uint32Array.of(16), ...monoPcm, 'data', Uint32Array.of(samples.byteLength), samples];
  return new Blob(['RIFF', Uint32Array.of(36 + samples.byteLength), ...chunks], { type: 'audio/wav' });
}

/** A 1 kHz sine at full scale. */
export const humFile = (seconds: number) => wavFile(seconds, 48000, (time) => Math.sin(2 * Math.PI * 1000 * time));

export const humUrl = () => URL.createObjectURL(humFile(1));

/** The URL of a level that rises from 0 to 1. */
export const rampUrl = (seconds: number) => URL.createObjectURL(wavFile(seconds, 8000, (time) => time / seconds));

/** The URL of a WAV file of one second of a 1 kHz sine at full scale. */
export function humUrl(): string {
  const rate = 48000;
  const samples = Int16Array.from({ length: rate }, (_, at) => 32767 * Math.sin((2 * Math.PI * 1000 * at) / rate));
  const monoPcm = [Uint16Array.of(1, 1), Uint32Array.of(rate, 2 * rate), Uint16Array.of(2, 16)];
  const chunks = ['WAVEfmt ', Uint32Array.of(16), ...monoPcm, 'data', Uint32Array.of(samples.byteLength), samples];
  return URL.createObjectURL(
    new Blob(['RIFF', Uint32Array.of(36 + samples.byteLength), ...chunks], { type: 'audio/wav' }),
  );
}

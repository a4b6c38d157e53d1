const TAGS = { pcm: 1, float: 3, aLaw: 6, muLaw: 7 };

/** A WAV file around `data`, which holds interleaved samples as they are stored. */
export function wavFile(data: Uint8Array, options = {}): Buffer {
  const { rate = 16000, channels = 1, bits = 32, encoding = 'float', magic = 'RIFF', size = data.length } = options;
  const number = (value: number, bytes: number) => {
    const stored = Buffer.alloc(bytes);
    stored.writeUIntLE(value, 0, Math.min(bytes, 6));
    return magic === 'RIFX' ? stored.reverse() : stored;
  };
  const chunk = (name: string, parts: Uint8Array[], declared?: number) => {
    const body = Buffer.concat(parts);
    return Buffer.concat([Buffer.from(name), number(declared ?? body.length, 4), body, Buffer.alloc(body.length % 2)]);
  };
  const frameBytes = (channels * bits) / 8;
  const format = [
    ...[TAGS[encoding], channels].map((value) => number(value, 2)),
    ...[rate, rate * frameBytes].map((value) => number(value, 4)),
    ...[frameBytes, bits].map((value) => number(value, 2)),
  ];
  const large = magic === 'RF64';
  const chunks = [
    Buffer.from('WAVE'),
    ...(large ? [chunk('ds64', [number(0, 8), number(size, 8), number(0, 8), number(0, 4)])] : []),
    chunk('fmt ', format),
    chunk('note', [Buffer.from('odd')]),
    chunk('data', [data], large ? 2 ** 32 - 1 : size),
  ];
  return chunk(magic, chunks, large ? 2 ** 32 - 1 : size === data.length ? undefined : size);
}

/** A mono WAV file that holds exactly these samples. */
export function floatWav(samples: Float32Array, rate: number): Buffer {
  return wavFile(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength), { rate });
}

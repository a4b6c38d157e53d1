import { createHash } from 'node:crypto';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { maxError, noise, tone } from '../../support/signals.js';
import { floatWav, wavFile } from '../../support/wav-file.js';
import { flacFile, flacFrame, ID3V1, ID3V2, joinOgg, recording, splitOgg, useDecoder } from './files.js';

const decode = useDecoder();
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const join = (...parts: Uint8Array[]) => Buffer.concat(parts);
const MAY_BE_MISSING = [expect.stringContaining('Samples may be missing')];

// All that is here is built in.
beforeAll(() => void vi.stubEnv('PATH', ''));

async function expectSamples(file: Uint8Array, expected: ArrayLike<number>, warnings = [], options = {}) {
  const decoded = await decode(file, options);
  expect([decoded.samples.length, decoded.warnings]).toEqual([expected.length, warnings]);
  expect(maxError(decoded.samples, expected)).toBe(0);
}

const samplesOf = async (file: Uint8Array) => (await decode(file)).samples;

describe('WAV', () => {
  test.each([
    ['pcm', 8, 'RIFF', '00 80 ff', [-1, 0, 127 / 128]],
    ['pcm', 16, 'RIFF', '0080 0100 ff7f', [-1, 2 ** -15, 1 - 2 ** -15]],
    ['pcm', 16, 'RIFX', '8000 0001', [-1, 2 ** -15]],
    ['pcm', 16, 'RF64', '0080 0040', [-1, 0.5]],
    ['pcm', 24, 'RIFF', '000080 010000 ffffff', [-1, 2 ** -23, -(2 ** -23)]],
    ['pcm', 24, 'RIFX', '800000 000001 ffffff', [-1, 2 ** -23, -(2 ** -23)]],
    ['pcm', 32, 'RIFF', '00000080 00000040', [-1, 0.5]],
    ['pcm', 40, 'RIFF', '0000000080 0100000000', [-1, 2 ** -39]],
    ['pcm', 64, 'RIFX', 'c000000000000000 0000000000000001', [-0.5, 2 ** -63]],
    ['float', 32, 'RIFX', '3f000000 c0000000', [0.5, -2]],
    ['float', 64, 'RIFF', '000000000000d03f', [0.25]],
    // The smallest and largest values in the tables of G.711.
    ['aLaw', 8, 'RIFF', 'd5 55 aa 2a', [8, -8, 32256, -32256].map((value) => value / 2 ** 15)],
    ['muLaw', 8, 'RIFF', 'ff fe 80 00', [0, 8, 32124, -32124].map((value) => value / 2 ** 15)],
  ])('%s, %i bits, %s', async (encoding, bits, magic, stored, expected) => {
    const { samples, rate } = await decode(wavFile(hex(stored), { encoding, bits, magic, rate: 22050 }));
    expect([rate, [...samples]]).toEqual([22050, expected]);
  });

  test.each([8, 16])('channels of %i bits are averaged, or one is chosen', async (bits) => {
    const data = hex(bits === 8 ? 'c0 a0 e0  00 80 40' : '0040 0020 0060  0080 0000 00c0');
    const file = wavFile(data, { encoding: 'pcm', bits, channels: 3 });
    await expectSamples(file, [0.5, -0.5]);
    await expectSamples(file, [0.75, -0.5], [], { channel: 2 });
    await expect(decode(file, { channel: 3 })).rejects.toThrow('no channel 3');
  });

  test('long 16-bit stereo is the mean of its pairs', async () => {
    const values = Int16Array.from(noise(200_000), (sample) => sample * 65_000);
    const file = wavFile(new Uint8Array(values.buffer), { encoding: 'pcm', bits: 16, channels: 2 });
    const mean = Array.from({ length: 100_000 }, (_, at) => (values[2 * at] + values[2 * at + 1]) / 2 / 2 ** 15);
    await expectSamples(file, mean);
    // An odd offset, at which no Int16Array can lie.
    await expectSamples(join(Buffer.from('ID3\x04\0\0\0\0\0\x01x'), file), mean);
  });

  test.each([
    ['low, with zeros above', '00008000 01000000 ffffff00'],
    ['low, with the sign above', '000080ff 01000000 ffffffff'],
    ['high', '00000080 00010000 00ffffff'],
  ])('24 bits in 4 bytes: %s', async (_, stored) => {
    const file = wavFile(hex(stored), { encoding: 'pcm', bits: 32 });
    file.writeUInt16LE(24, file.indexOf('fmt ') + 22);
    await expectSamples(file, [-1, 2 ** -23, -(2 ** -23)]);
  });

  test.each(['00000001', '00010000'])('big-endian and extensible, with the subformat %s', async (subformat) => {
    const format = `fffe 0001 00003e80 00007d00 0002 0010 0016 0010 00000004 ${subformat} 0000 0010 800000aa00389b71`;
    const chunks = [Buffer.from('WAVEfmt '), hex(`00000028 ${format}`), Buffer.from('data'), hex('00000004 4000 c000')];
    await expectSamples(join(Buffer.from('RIFX'), hex('00000040'), ...chunks), [0.5, -0.5]);
  });

  const samples = noise(40_000);
  const whole = floatWav(samples, 16000);
  const withSizes = (riff: number, data: number) => {
    const file = Buffer.from(whole);
    file.writeUInt32LE(riff, 4);
    file.writeUInt32LE(data, file.indexOf('data') + 4);
    return file;
  };
  const list = join(Buffer.from('LIST'), hex('04000000'), Buffer.from('INFO'));

  test.each([0xffffffff, 0x7fffeffc, 0x7fff0000, 2e9])('the stand-in size %i is read with a warning', async (size) => {
    await expectSamples(withSizes(size, size), samples, MAY_BE_MISSING);
    await expectSamples(join(withSizes(size, size), list), samples, MAY_BE_MISSING);
  });

  test('a wrong size needs no warning where another confirms the length', async () => {
    await expectSamples(withSizes(whole.length - 8, 0xffffffff), samples);
    await expectSamples(withSizes(whole.length, whole.length), samples);
  });

  test.each([0, 6400])('a header that states only the first %i bytes loses nothing', async (size) => {
    await expectSamples(withSizes(size + 48, size), samples, [expect.stringContaining('All were read')]);
  });

  test('tags and chunks around the samples are not audio, and other bytes are named', async () => {
    await expectSamples(join(ID3V2, whole, list, ID3V1), samples);
    await expectSamples(join(whole, Buffer.alloc(100)), samples);
    await expectSamples(join(whole, Buffer.alloc(100, 1)), samples, MAY_BE_MISSING);
    await expectSamples(join(whole, whole), samples, MAY_BE_MISSING);
  });

  test('cut anywhere, it is refused, or taken on request', async () => {
    const file = floatWav(noise(4), 16000);
    for (let length = 0; length < file.length; length++) {
      await expect(decode(file.subarray(0, length))).rejects.toMatchObject({ code: 'invalid-input' });
    }
    const warnings = [expect.stringMatching(/cut short.*first 2.50 s were taken/)];
    await expectSamples(whole.subarray(0, -5), samples.subarray(0, -2), warnings, { partial: true });
  });
});

describe('encoders’ files', () => {
  test.each([
    ['tones-16.flac', 8000, 8000, 2 ** -16],
    ['tones-24.flac', 8000, 4800, 2 ** -22],
    ['tones-32.flac', 4000, 2400, 2 ** -24],
    ['tones-flac.oga', 8000, 4800, 2 ** -16],
    ['tones-pcm.mka', 4000, 2400, 2 ** -16],
    ['tones-pcm.mov', 4000, 2400, 2 ** -22],
    // Lossy, but a shift of one sample would move the left tone by 0.029 or more.
    ['tones.ogg', 16000, 9600, 0.025],
    ['tones.opus', 48000, 28_800, 0.025],
    ['tones-streams.opus', 48000, 28_800, 0.025],
    ['tones-opus.webm', 48000, 28_800, 0.025],
    ['tones-live.webm', 48000, 28_800, 0.025],
    ['tones-opus.mp4', 48000, 28_800, 0.025],
    ['tones.mp3', 16000, 9600, 0.04],
    // These two do not state their padding. The lengths are ffmpeg's.
    ['tones-vorbis.webm', 16000, 9728, 0.025],
    ['tones-fragments.mp4', 48000, 29_448, 0.025],
  ])('%s gives its tones, in place and at full length', async (name, rate, length, tolerance) => {
    const tones = [tone(440, rate, 0.6 * rate, 0.5), tone(1000, rate, 0.6 * rate, 0.25)];
    for (const [channel, expected] of tones.entries()) {
      const decoded = await decode(recording(name), { channel });
      expect([decoded.rate, decoded.samples.length, decoded.warnings]).toEqual([rate, length, []]);
      const middle = (samples: Float32Array) => samples.subarray(0.1 * rate, 0.5 * rate);
      expect(maxError(middle(decoded.samples), middle(expected))).toBeLessThanOrEqual(tolerance);
    }
  });

  test.each(['tones-16.flac', 'tones-uncounted.mp3', 'tones.ogg'])('%s reads the same between tags', async (name) => {
    await expectSamples(join(ID3V2, recording(name), ID3V1), await samplesOf(recording(name)));
  });

  test.each(['tones.mp3', 'tones-uncounted.mp3'])('%s reads the same with padding after it', async (name) => {
    await expectSamples(join(recording(name), Buffer.alloc(1000)), await samplesOf(recording(name)));
  });

  test.each(['tones-24.flac', 'tones.mp3', 'tones.ogg', 'tones.opus'])(
    '%s, joined to itself, is heard twice',
    async (name) => {
      const once = await samplesOf(recording(name));
      await expectSamples(join(recording(name), ID3V1, recording(name), ID3V1), [...once, ...once]);
    },
  );

  test('a change of rate is refused as that, not as damage', async () => {
    const file = join(recording('tones.ogg'), recording('tones.opus'));
    await expect(decode(file)).rejects.toThrow(/^Its sample rate changes part-way, from 16000 to 48000 Hz/);
    expect((await decode(file, { partial: true })).samples).toHaveLength(9600);
  });

  test.each(['tones.ogg', 'tones.opus'])(
    '%s gives the same bits after its decoder was left in mid-stream',
    async (name) => {
      const file = recording(name);
      const before = await samplesOf(file);
      await decode(file.subarray(0, -500), { partial: true });
      await expectSamples(file, before);
    },
  );

  const names = ['tones-16.flac', 'tones-24.flac', 'tones.ogg', 'tones.opus', 'tones.mp3'];

  test.each([...names, 'tones-live.webm', 'tones-opus.mp4', 'tones-fragments.mp4'])(
    '%s is refused when cut short',
    async (name) => {
      const file = recording(name);
      for (const length of [43, file.length >> 1, file.length - 1]) {
        await expect(decode(file.subarray(0, length)), `${length} bytes`).rejects.toThrow('damaged or cut short');
      }
    },
  );

  test.each([...names, 'tones-uncounted.mp3', 'tones-live.webm'])('%s is refused with a hole in it', async (name) => {
    const file = recording(name);
    await expect(decode(file.fill(0, file.length - 1500, file.length - 900))).rejects.toThrow('damaged');
  });
});

describe('FLAC', () => {
  test.each(['tones-16.flac', 'tones-24.flac'])(
    '%s gives the integers whose MD5 sum its encoder stored',
    async (name) => {
      const file = recording(name);
      const bytes = name === 'tones-16.flac' ? 2 : 3;
      const channels = [(await decode(file, { channel: 0 })).samples, (await decode(file, { channel: 1 })).samples];
      const stored = Buffer.alloc(2 * channels[0].length * bytes);
      for (let at = 0; at < 2 * channels[0].length; at++) {
        stored.writeIntLE(channels[at % 2][at >> 1] * 2 ** (8 * bytes - 1), at * bytes, bytes);
      }
      expect(createHash('md5').update(stored).digest('hex')).toBe(file.toString('hex', 26, 42));
    },
  );

  test.each(['independent', 'leftSide', 'sideRight', 'midSide'])('every bit depth, as %s stereo', async (stereo) => {
    for (let depth = 4; depth <= 32; depth++) {
      const full = 2 ** (depth - 1);
      const random = (seed: number) => Array.from(noise(16, seed, 0.99), (sample) => Math.floor(sample * full));
      const pair = [
        [-full, full - 1, 0, ...random(1)],
        [full - 1, -full, -1, ...random(2)],
      ];
      const file = flacFile([flacFrame(pair, depth, 0, stereo)], { depth, channels: 2, samples: 19 });
      for (const [channel, integers] of pair.entries()) {
        await expectSamples(
          file,
          Float32Array.from(integers, (value) => value / full),
          [],
          { channel },
        );
      }
    }
  });

  const ramp = Array.from({ length: 16 }, (_, at) => 1024 * at);
  const scaled = ramp.map((value) => value / 2 ** 15);
  const frame = (number: number) => flacFrame([ramp], 16, number);

  test('a piece of a longer stream is read, with a warning about its stale count', async () => {
    await expectSamples(flacFile([frame(70), frame(71)], { samples: 1152 }), [...scaled, ...scaled], MAY_BE_MISSING);
  });

  test('a lost frame is refused, even with no count', async () => {
    await expect(decode(flacFile([frame(0), frame(2)], {}))).rejects.toThrow('frames are missing');
  });

  test('in the early form of variable blocks, frames are numbered by their first sample', async () => {
    const lengths = [16, 200, 48, 16];
    const frames = [0, 16, 216, 264].map((first, at) => flacFrame([Array(lengths[at]).fill(1024)], 16, first));
    await expectSamples(flacFile(frames, { samples: 280 }), Array(280).fill(1 / 32));
    await expect(decode(flacFile(frames.toSpliced(2, 1), {}))).rejects.toThrow('frames are missing');
  });

  test('more samples than the header states are read, with a warning', async () => {
    const warnings = [expect.stringContaining('states 16 samples, but 32 follow')];
    await expectSamples(flacFile([frame(0), frame(1)], { samples: 16 }), [...scaled, ...scaled], warnings);
  });

  test('a change in the number of channels gives the mean of each frame', async () => {
    const file = flacFile([frame(0), flacFrame([ramp, ramp.map(() => 0)], 16, 1)], {});
    await expectSamples(file, [...scaled, ...scaled.map((value) => value / 2)], [expect.stringContaining('channels')]);
  });

  test('frames are read across the pieces of a long file', async () => {
    const integers = Array.from(noise(30_000), (sample) => Math.round(sample * 2 ** 15));
    const long = flacFrame([integers], 16, 0);
    // Each is a stream of its own to the numbering, which spares the test the making of 40 frames.
    const { samples } = await decode(flacFile(Array(40).fill(long), { samples: 40 * 30_000 }));
    expect(samples).toHaveLength(40 * 30_000);
    expect(samples.every((sample, at) => sample * 2 ** 15 === integers[at % 30_000])).toBe(true);
  });
});

describe('Ogg', () => {
  const names = ['tones.ogg', 'tones.opus'];
  const shifted = (name: string, samples: number) =>
    joinOgg(splitOgg(recording(name)).map((page) => ({ ...page, position: page.position && page.position + samples })));

  test.each(names)('%s is the same when its positions start late', async (name) => {
    await expectSamples(shifted(name, 480_000), await samplesOf(recording(name)));
  });

  test('Vorbis whose positions start early loses that much of its start', async () => {
    await expectSamples(shifted('tones.ogg', -100), (await samplesOf(recording('tones.ogg'))).subarray(100));
  });

  test.each([
    ['tones.ogg', 0],
    ['tones.opus', 312],
  ])('%s is read up to its last whole page, with a warning', async (name, delay) => {
    const pages = splitOgg(recording(name)).slice(0, -2);
    const expected = (await samplesOf(recording(name))).subarray(0, pages.at(-1).position - delay);
    await expectSamples(joinOgg(pages), expected, MAY_BE_MISSING);
  });

  test.each(names)('%s is refused with a page missing, but may be joined late like a broadcast', async (name) => {
    const pages = splitOgg(recording(name));
    await expect(decode(joinOgg(pages.toSpliced(3, 1)))).rejects.toThrow('page 3 is missing');
    expect((await decode(joinOgg(pages.toSpliced(2, 1)))).warnings).toEqual(MAY_BE_MISSING);
  });

  test.each(names)('%s is told if its positions state more than its packets hold', async (name) => {
    const pages = splitOgg(recording(name));
    const later = pages.map((page, at) => ({ ...page, position: page.position + (at > 3 ? 48_000 : 0) }));
    await expectSamples(joinOgg(later), await samplesOf(recording(name)), MAY_BE_MISSING);
  });

  test('Opus packets and tags may be larger than a page', async () => {
    // RFC 6716, 3.2.5: a packet of one frame, with 120 × 254 bytes of padding.
    const padded = (packet: Buffer) =>
      join(
        Buffer.of(packet[0] | 3, 0x41),
        Buffer.alloc(120, 255),
        Buffer.of(0),
        packet.subarray(1),
        Buffer.alloc(120 * 254),
      );
    const pages = splitOgg(recording('tones.opus'));
    pages[1].packets = [join(pages[1].packets[0], Buffer.alloc(70_000))];
    pages[3].packets = [...pages[3].packets.slice(0, 2).map(padded), ...pages[3].packets.slice(2)];
    await expectSamples(joinOgg(pages), await samplesOf(recording('tones.opus')));
  });

  test('Opus recovers after frames that the encoder left empty, as it does in silence', async () => {
    const pages = splitOgg(recording('tones.opus'));
    pages[2].packets = pages[2].packets.map((packet, at) => (at < 2 ? packet : Buffer.of(packet[0])));
    const [actual, whole] = [await samplesOf(joinOgg(pages)), await samplesOf(recording('tones.opus'))];
    expect(actual).toHaveLength(whole.length);
    expect(maxError(actual.subarray(-4800), whole.subarray(-4800))).toBeLessThan(1e-3);
  });

  test('the pages of another stream, such as a picture, are passed over', async () => {
    const pages = splitOgg(recording('tones.ogg'));
    const other = (flags: number, number: number) => ({
      flags,
      number,
      stream: 99,
      position: 0,
      packets: [hex('80ff')],
    });
    const mixed = [other(2, 0), pages[0], other(0, 1), ...pages.slice(1, 4), other(4, 2), ...pages.slice(4)];
    await expectSamples(joinOgg(mixed), await samplesOf(recording('tones.ogg')));
  });
});

describe('MP3', () => {
  // 64 kbit/s at 16 kHz.
  const [FRAME_BYTES, FRAME_SAMPLES] = [288, 576];

  test('a mono file has no second channel', async () => {
    await expect(decode(recording('tones-uncounted.mp3'), { channel: 1 })).rejects.toThrow('no channel 1');
  });

  test('joined with tags between, it loses no frame', async () => {
    const file = recording('tones-uncounted.mp3');
    const frames = Math.floor(file.length / FRAME_BYTES);
    expect(await samplesOf(join(file, ID3V1, file, ID3V1))).toHaveLength(2 * frames * FRAME_SAMPLES);
  });

  test('ending on a whole frame before its stated count, it is read with a warning', async () => {
    const { warnings } = await decode(recording('tones.mp3').subarray(0, -3 * FRAME_BYTES));
    expect(warnings).toEqual([expect.stringContaining('lacks 3 of the MP3 frames')]);
  });

  test('cut inside a frame, one with no count is taken up to the end of that frame, with a warning', async () => {
    const whole = await samplesOf(recording('tones-uncounted.mp3'));
    const { samples, warnings } = await decode(recording('tones-uncounted.mp3').subarray(0, -2.5 * FRAME_BYTES));
    expect(warnings).toEqual([expect.stringContaining('last MP3 frame is incomplete')]);
    expect(samples).toHaveLength(whole.length - 2 * FRAME_SAMPLES);
    expect(maxError(samples.subarray(0, -FRAME_SAMPLES), whole.subarray(0, -3 * FRAME_SAMPLES))).toBe(0);
  });

  test('so is one that is cut inside a header', async () => {
    const whole = await samplesOf(recording('tones-uncounted.mp3'));
    const cut = recording('tones-uncounted.mp3').subarray(0, 2 - FRAME_BYTES);
    await expectSamples(cut, whole.subarray(0, -FRAME_SAMPLES), MAY_BE_MISSING);
  });

  test("the count in Fraunhofer's tag is compared too", async () => {
    const tagged = recording('tones-uncounted.mp3');
    const file = tagged.subarray(tagged.length % FRAME_BYTES);
    const withCount = (frames: number) => {
      const tagFrame = Buffer.concat([file.subarray(0, 4), Buffer.alloc(32), Buffer.from('VBRI')], FRAME_BYTES);
      tagFrame.writeUInt32BE(frames, 50);
      return join(tagFrame, file);
    };
    const frames = 1 + file.length / FRAME_BYTES;
    expect((await decode(withCount(frames))).warnings).toEqual([]);
    expect((await decode(withCount(frames + 5))).warnings).toEqual([expect.stringContaining('lacks 5')]);
  });
});

describe('WebM and MP4', () => {
  const CLUSTER = hex('1f43b675');

  test('WebM that ends on a whole cluster has a warning only if it states a greater size', async () => {
    const cut = (name: string) => recording(name).subarray(0, recording(name).lastIndexOf(CLUSTER));
    expect((await decode(cut('tones-live.webm'))).warnings).toEqual([]);
    expect((await decode(cut('tones-opus.webm'))).warnings).toEqual(MAY_BE_MISSING);
  });

  test('a gap in the timestamps is told', async () => {
    const file = recording('tones-live.webm');
    const timestamp = file.indexOf(hex('e782'), file.lastIndexOf(CLUSTER)) + 2;
    file.writeUInt16BE(file.readUInt16BE(timestamp) + 1000, timestamp);
    expect((await decode(file)).warnings).toEqual([expect.stringContaining('gaps')]);
  });

  test.each(['tones-live.webm', 'tones-opus.mp4'])(
    'a second %s after the first is not dropped quietly',
    async (name) => {
      await expect(decode(join(recording(name), recording(name)))).rejects.toThrow('second recording');
    },
  );

  test('MP4 whose timestamps run slower than its samples loses none', async () => {
    const file = recording('tones-opus.mp4');
    const whole = await samplesOf(file);
    // The first 30 packets are stamped 912 samples apart in place of 960, which makes the track 30 ms shorter.
    file.writeUInt32BE(912, file.indexOf('stts') + 16);
    file.writeUInt32BE(570, file.indexOf('elst') + 12);
    await expectSamples(file, whole);
  });

  test.each(['stsz', 'stts', 'stsc'])("no flipped bit in MP4's %s table changes the length quietly", async (table) => {
    const { length } = await samplesOf(recording('tones-opus.mp4'));
    const start = recording('tones-opus.mp4').indexOf(table) + 8;
    // The counts, and the first entries. Each byte has one low and one high bit flipped.
    for (let at = start; at < start + 16; at++) {
      for (const bit of [0x02, 0x10]) {
        const file = recording('tones-opus.mp4');
        file[at] ^= bit;
        const decoded = await decode(file).catch((error) => expect(error.code).toBe('invalid-input') && undefined);
        if (decoded?.warnings.length === 0)
          expect(decoded.samples.length, `byte ${at - start}, bit ${bit}`).toBe(length);
      }
    }
  });

  test('WebM that states a greater length than its packets have is told', async () => {
    const file = recording('tones-opus.webm');
    file.writeDoubleBE(10_000, file.indexOf(hex('448988')) + 3);
    expect((await decode(file)).warnings).toEqual([expect.stringMatching(/states a length of 10.0\d s, but 0.6\d s/)]);
  });

  test('MP4 gives the stretch that its edit list names', async () => {
    const file = recording('tones-opus.mp4');
    const whole = await samplesOf(file);
    const entry = file.indexOf('elst') + 12;
    // 200 ms, from 100 ms after the encoder's delay.
    file.writeUInt32BE(200, entry);
    file.writeUInt32BE(312 + 4800, entry + 4);
    await expectSamples(file, whole.subarray(4800, 4800 + 9600));
  });
});

describe('channels of 5.1', () => {
  const HERTZ = { left: 300, right: 400, center: 500, lfe: 50, 'surround-left': 600, 'surround-right': 700 };
  const expectTone = async (file: Uint8Array, channel, hertz: number) => {
    const { samples, rate } = await decode(file, { channel });
    const middle = (all: Float32Array) => all.subarray(0.1 * rate, 0.2 * rate);
    // Any other channel's tone would be off by more than 0.4.
    expect(maxError(middle(samples), middle(tone(hertz, rate, rate, 0.25))), channel).toBeLessThan(0.1);
  };

  test.each(['surround.flac', 'surround.ogg', 'surround.opus'])('%s gives each by its name', async (name) => {
    for (const [channel, hertz] of Object.entries(HERTZ)) await expectTone(recording(name), channel, hertz);
  });

  test("a number counts in the file's own order", async () => {
    await expectTone(recording('surround.flac'), 1, HERTZ.right);
    await expectTone(recording('surround.ogg'), 1, HERTZ.center);
    await expectTone(recording('surround.opus'), 1, HERTZ.center);
  });

  test('WAV names them by its mask, and without one a name is refused', async () => {
    // 2.1: left, right and LFE.
    const format = 'feff 0300 803e0000 00770100 0600 1000 1600 1000 0b000000 01000000 0000 1000 800000aa00389b71';
    const chunks = [
      Buffer.from('WAVEfmt '),
      hex(`28000000 ${format}`),
      Buffer.from('data'),
      hex('06000000 0010 0020 0040'),
    ];
    const file = join(Buffer.from('RIFF'), hex('42000000'), ...chunks);
    await expectSamples(file, [0.5], [], { channel: 'lfe' });
    await expect(decode(file, { channel: 'center' })).rejects.toThrow('Its channels are: left, right, lfe');
    const plain = wavFile(hex('0010 0020 0040'), { encoding: 'pcm', bits: 16, channels: 3 });
    await expect(decode(plain, { channel: 'center' })).rejects.toThrow('does not say');
  });
});

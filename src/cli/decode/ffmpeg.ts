import { spawn } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import { refuseInput } from '../../config/check.js';
import { type Block, lengthOf } from '../../decode/block.js';
import { BreakOff, type FilePass, type NotBuiltIn, rejectDamaged } from '../../decode/file-pass.js';
import { withoutMargins } from '../../decode/margins.js';
import { PcmReader } from '../../decode/pcm.js';
import { statedSize } from '../../decode/stated-size.js';
import { readWavFormat } from '../../decode/wav.js';
import type { AudioFile } from './audio-file.js';
import { OutOfReach } from './out-of-reach.js';

/** ffmpeg answers in WAV, which names the loudspeakers. Its header is a "fmt " chunk, and then that of "data". */
const FORMAT_OFFSET = 20;
const CHUNK_HEADER_BYTES = 8;
const MAX_LOG_CHARACTERS = 2 ** 14;

/** Text that makes ffmpeg open other files, or wait for more to be added. */
const PLAYLIST = /^(\xef\xbb\xbf)?\s*(#EXTM3U|ffconcat|<\?xml|<MPD|v=0)/;

/** Only folders named in full are searched: the current one may be a data set from anywhere. */
function findFfmpeg(): string | undefined {
  const name = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name)).find(isRunnable);
}

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function argumentsFor(url: string, stopsAtErrors: boolean, keepsMargins: boolean): string[] {
  return [
    ...['-nostdin', '-loglevel', 'error', '-threads', '1'],
    ...(stopsAtErrors ? ['-xerror'] : []),
    ...(keepsMargins ? ['-flags2', '+skip_manual'] : []),
    // With the prefix on the URL, no name is taken for an option or an address, and no content can lead to one.
    ...['-protocol_whitelist', 'file', '-i', url],
    ...['-map', '0:a:0', '-map_metadata', '-1', '-fflags', '+bitexact', '-codec:a', 'pcm_f32le', '-f', 'wav', 'pipe:1'],
  ];
}

async function* readWav(output: AsyncIterable<Buffer>): AsyncGenerator<Block> {
  let pending: Buffer = Buffer.alloc(0);
  let stream: (Pick<Block, 'rate' | 'speakers'> & { pcm: PcmReader }) | undefined;
  for await (const chunk of output) {
    pending = pending.length > 0 ? Buffer.concat([pending, chunk]) : chunk;
    if (!stream) {
      const dataAt = pending.indexOf('data', FORMAT_OFFSET);
      if (dataAt < 0 || pending.length < dataAt + CHUNK_HEADER_BYTES) continue;
      const { channels, rate, speakers } = readWavFormat(pending.subarray(FORMAT_OFFSET, dataAt), true);
      stream = { rate, speakers, pcm: new PcmReader({ encoding: 'f32', littleEndian: true, channels }) };
      pending = pending.subarray(dataAt + CHUNK_HEADER_BYTES);
    }
    const { pcm, rate, speakers } = stream;
    const block = { channels: pcm.read(pending), rate, speakers };
    pending = pending.subarray(lengthOf(block) * pcm.frameBytes);
    yield block;
  }
}

/** The first line of the log, without the file's name and the addresses that ffmpeg puts before it. */
function firstComplaint(log: string, url: string): string {
  const [line = ''] = log.replaceAll(`${url}: `, '').trim().split(/\r?\n/);
  return line.replace(/^(\[.*?\] )+/, '').replace(/\.$/, '');
}

/** Decodes the first audio track with the ffmpeg on PATH. */
export async function* decodeWithFfmpeg(file: AudioFile, pass: FilePass, reason: NotBuiltIn): AsyncGenerator<Block> {
  if (PLAYLIST.test(file.text(0, 256))) refuseInput('The file is a playlist or other text. Name the audio itself.');
  const program = findFfmpeg();
  if (!program) throw new OutOfReach(`${reason.message}. To read other formats, install ffmpeg and put it on PATH.`);

  const url = `file:${resolve(file.path)}`;
  // Where no size is stated, an error is the only sign of a cut. Where one is, errors also come from whole files, such
  // as those with a byte of padding after the last packet.
  const size = await statedSize(file);
  // Only newer versions of ffmpeg heed a Matroska file's delay, so it is cut off here.
  const { margins } = reason.clues;
  const child = spawn(program, argumentsFor(url, size === undefined, margins !== undefined), {
    stdio: ['ignore', 'pipe', 'pipe'],
    windowsHide: true,
  });
  let log = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (log.length < MAX_LOG_CHARACTERS) log += text;
  });
  const succeeded = new Promise<boolean>((settle) => {
    child.on('close', (code) => settle(code === 0));
    child.on('error', (error) => {
      log += error.message;
      settle(false);
    });
  });

  let samples = 0;
  try {
    const blocks = readWav(child.stdout);
    for await (const block of margins ? withoutMargins(blocks, margins) : blocks) {
      samples += lengthOf(block);
      yield block;
    }
    await succeeded;
  } finally {
    child.kill('SIGKILL');
  }

  if (reason.clues.damage) rejectDamaged(reason.clues.damage);
  if (size && size > file.size) rejectDamaged(`it has ${file.size} of the ${size} bytes that it states`);
  const complaint = firstComplaint(log, url);
  if (await succeeded) {
    if (complaint) pass.warn(`ffmpeg says "${complaint}".`);
    return;
  }
  const outcome = complaint ? `says "${complaint}"` : `ended with ${child.signalCode ?? `code ${child.exitCode}`}`;
  if (samples > 0) throw new BreakOff(`The file could not be read to its end: ffmpeg ${outcome}.`);
  if (log.includes('matches no streams')) throw new OutOfReach('The file has no audio track.');
  refuseInput(`${reason.message}, and ffmpeg ${outcome}.`);
}

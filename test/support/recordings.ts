import { execFileSync } from 'node:child_process';

/** A recording's samples, mixed down to one channel, at its own rate. */
export async function readRecording(path: string): Promise<{ samples: Float32Array; rate: number }> {
  const run = (command: string, flags: string) =>
    execFileSync(command, ['-v', 'error', '-i', path, ...flags.split(' ')], { maxBuffer: 2 ** 30 });
  const [{ sample_rate, channels }] = JSON.parse(
    `${run('ffprobe', '-select_streams a -show_streams -of json')}`,
  ).streams;
  const all = new Float32Array(new Uint8Array(run('ffmpeg', '-f f32le -')).buffer);
  const samples = new Float32Array(all.length / channels);
  for (let at = 0; at < all.length; at++) samples[Math.floor(at / channels)] += all[at] / channels;
  return { samples, rate: Number(sample_rate) };
}

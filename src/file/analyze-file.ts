import { warn } from '../config/advice.js';
import { abortSignal, assertValid, boolean, callback, fields } from '../config/check.js';
import { checkKernel } from '../config/limits.js';
import type { ExpectedLength } from '../decode/file-pass.js';
import { decodeSound, type Host, type SoundBlock } from '../decode/sound.js';
import { checkChannelChoice } from '../decode/speakers.js';
import { MelstreamError } from '../errors.js';
import { checkFeatures } from '../features/check.js';
import { checkConfig } from '../features/config.js';
import type { Feature } from '../features/index.js';
import { browserCodecs } from './codecs.js';
import { Growth } from './growth.js';
import { openFile } from './open-file.js';
import { SoundAnalysis } from './sound-analysis.js';
import { TurnTaker } from './turn-taker.js';
import type { AnalyzeFileOptions, FileAnalysis, GrowingFileAnalysis, PendingAnalysis } from './types.js';
import { decodeWholeFile } from './whole-file.js';

const REPORT_EVERY_MS = 100;
const DURATION_TOLERANCE = 0.02;

const checkOptions = fields<AnalyzeFileOptions<Feature>>(
  {
    features: checkFeatures,
    config: checkConfig,
    kernel: checkKernel,
    channel: checkChannelChoice,
    partial: boolean,
    onProgress: callback,
    signal: abortSignal,
  },
  ['features'],
);

/**
 * As `analyze`, for an audio or video file of any length. It is decoded piece by piece, in a page or a Worker.
 *
 * @example
 * const { times, logMel } = await analyzeFile(file, { features: ['logMel'] });
 * @example
 * const sound = await analyzeFile('talk.mp3', { features: ['peaks'] }).growing;
 * createWaveform(canvas, sound, { media });
 */
export function analyzeFile<F extends Feature>(
  file: Blob | URL | string,
  options: AnalyzeFileOptions<F>,
): PendingAnalysis<F> {
  const growth = new Growth<F>();
  const reading = readUnlessAborted(file, options, growth);
  let growing: Promise<GrowingFileAnalysis<F>> | undefined;
  // A caller may await either promise alone, and must hear of each failure once: as an unhandled rejection if need be.
  const finished: Promise<FileAnalysis<F>> = reading.catch((error) => {
    const isHeard = growing !== undefined && (!growth.hasStarted || options.signal?.aborted);
    if (isHeard) finished.catch(() => {});
    throw error;
  });
  const getGrowing = (): Promise<GrowingFileAnalysis<F>> => {
    growing ??= Promise.race([growth.started, reading.then(() => growth.started)]);
    return growing;
  };
  return Object.defineProperty(finished, 'growing', { get: getGrowing }) as PendingAnalysis<F>;
}

async function readUnlessAborted<F extends Feature>(
  file: Blob | URL | string,
  options: AnalyzeFileOptions<F>,
  growth: Growth<F>,
): Promise<FileAnalysis<F>> {
  assertValid(options, '', checkOptions);
  const { signal } = options;
  // Ends the downloads and decoders that are under way, however the reading ends.
  const lifetime = new AbortController();
  const abort = (): void => {
    lifetime.abort(new MelstreamError('aborted', 'The reading of the file was aborted.', { cause: signal?.reason }));
  };
  if (signal?.aborted) abort();
  lifetime.signal.throwIfAborted();
  signal?.addEventListener('abort', abort, { signal: lifetime.signal });
  const aborted = new Promise<never>((_, reject) => {
    lifetime.signal.addEventListener('abort', () => reject(lifetime.signal.reason));
  });
  try {
    return await Promise.race([read(file, options, growth, lifetime.signal), aborted]);
  } finally {
    lifetime.abort();
    growth.end();
  }
}

/** A view lays itself out afresh for each new duration, so a forecast stands until it is clearly wrong. */
function reviseDuration(duration: number, seconds: number, expected: ExpectedLength | undefined): number {
  const expectedSeconds = expected?.seconds ?? 0;
  if (expectedSeconds < seconds) return duration >= seconds ? duration : seconds * (1 + DURATION_TOLERANCE);
  const stands = duration >= seconds && Math.abs(duration - expectedSeconds) <= DURATION_TOLERANCE * duration;
  return stands ? duration : expectedSeconds;
}

async function read<F extends Feature>(
  file: Blob | URL | string,
  options: AnalyzeFileOptions<F>,
  growth: Growth<F>,
  lifetime: AbortSignal,
): Promise<FileAnalysis<F>> {
  const bytes = await openFile(file, lifetime);
  const turns = new TurnTaker(lifetime);
  let expected: ExpectedLength | undefined;
  let analysis: SoundAnalysis<F> | undefined;
  let duration = 0;
  let reportedAt = Number.NEGATIVE_INFINITY;

  const host: Host = {
    codecs: browserCodecs(lifetime),
    fallBack: (pass, reason) => decodeWholeFile(pass, reason, expected),
    spelling: { channel: 'channel', partial: 'partial: true' },
    expect(length) {
      expected = length;
    },
  };
  const report = (sound: SoundAnalysis<F>): void => {
    duration = reviseDuration(duration, sound.seconds, expected);
    reportedAt = performance.now();
    growth.grow(sound.snapshot(), duration);
    options.onProgress?.({ seconds: sound.seconds, duration });
  };
  const take = (block: SoundBlock): Promise<void> | undefined => {
    lifetime.throwIfAborted();
    analysis ??= new SoundAnalysis(options, block);
    analysis.push(block, expected);
    const isDue = analysis.frames > 0 && performance.now() - reportedAt >= REPORT_EVERY_MS;
    if (isDue) report(analysis);
    return turns.giveWayIfDue();
  };

  const findings = await decodeSound(bytes, host, options, take);
  lifetime.throwIfAborted();
  const sound = analysis!;
  sound.finish();
  const result = sound.snapshot();
  growth.end({ analysis: result, duration: sound.seconds });
  options.onProgress?.({ seconds: sound.seconds, duration: sound.seconds });

  const warnings = [...findings.warnings, ...sound.warnings];
  for (const warning of warnings) warn(`${bytes.name}: ${warning}`);
  return { ...result, duration: sound.seconds, channelCount: sound.channelCount, warnings };
}

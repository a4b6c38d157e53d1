import { type ErrorCode, MelstreamError } from '../../errors.js';
import { audioSessionType } from './safari.js';
import { type SourceFacts, type SourceHost, type SourceOptions, TRACK_ENDED, TRACK_MUTED } from './types.js';

type Fault = [code: ErrorCode, advice: string];

const DENIED: Fault = ['permission-denied', 'was refused. Allow it for this site, and for this frame'];
const MISSING: Fault = ['no-device', 'was not found. Plug one in, or relax deviceId and constraints'];
const BUSY: Fault = ['device-busy', 'could not be opened. Close the other program that uses it'];
const UNAVAILABLE: Fault = ['source-unavailable', 'is not offered here. Ask from a page that is shown and active'];
const WRONG_SESSION: Fault = [
  'source-unavailable',
  "needs navigator.audioSession.type to be 'play-and-record'. Set it",
];
const FAULTS: Record<string, Fault> = {
  NotAllowedError: DENIED,
  SecurityError: DENIED,
  NotFoundError: MISSING,
  OverconstrainedError: MISSING,
  NotReadableError: BUSY,
  AbortError: BUSY,
  TypeError: ['invalid-option', 'cannot take these constraints. Correct them'],
};

export async function openMicrophone(options: SourceOptions, host: SourceHost): Promise<SourceFacts> {
  const { lifetime } = host;
  const stream = await askForMicrophone(options);
  const track = stream.getAudioTracks()[0]!;
  // A prompt cannot be withdrawn, so a yes that comes too late is undone here.
  lifetime.defer(() => track.stop());
  if (lifetime.reason) throw lifetime.reason;

  const node = host.context.createMediaStreamSource(stream);
  node.connect(host.input);
  lifetime.defer(() => node.disconnect());

  const onMute = (): void => {
    host.onInterruption(true);
    host.onSilence(TRACK_MUTED);
  };
  lifetime.listen(track, 'ended', () => host.onEnd(TRACK_ENDED));
  lifetime.listen(track, 'mute', onMute);
  lifetime.listen(track, 'unmute', () => host.onInterruption(false));
  if (track.readyState === 'ended') host.onEnd(TRACK_ENDED);
  else if (track.muted) onMute();
  return { microphone: track.getSettings() };
}

async function askForMicrophone({ deviceId, channel, constraints }: SourceOptions): Promise<MediaStream> {
  const audio = {
    // They are made for calls, and change the sound in ways that no model was trained on.
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
    ...(channel && { channelCount: channel + 1 }),
    ...constraints,
    ...(deviceId && { deviceId: { exact: deviceId } }),
  };
  try {
    return await navigator.mediaDevices.getUserMedia({ audio });
  } catch (cause) {
    const [code, advice] = faultOf(cause as Error);
    throw new MelstreamError(code, `The microphone ${advice} (${cause}).`, { cause });
  }
}

function faultOf({ name }: Error): Fault {
  const mayRecord = [undefined, 'auto', 'play-and-record'].includes(audioSessionType());
  if (name === 'InvalidStateError' && !mayRecord) return WRONG_SESSION;
  return FAULTS[name] ?? UNAVAILABLE;
}

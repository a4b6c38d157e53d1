import { explain } from './explain.js';
import type { SourceOptions } from './options.js';
import { type Source, type SourceHost, TRACK_ENDED, TRACK_MUTED } from './source.js';

export async function openMicrophone(options: SourceOptions, host: SourceHost): Promise<Source> {
  const { lifetime } = host;
  const stream = await askForMicrophone(options);
  const track = stream.getAudioTracks()[0]!;
  lifetime.defer(() => track.stop());

  const onMute = (): void => {
    host.onInterruption(true);
    host.onSilence(TRACK_MUTED);
  };
  return {
    microphone: track.getSettings(),
    connect() {
      const node = host.context.createMediaStreamSource(stream);
      node.connect(host.input);
      lifetime.defer(() => node.disconnect());
      lifetime.listen(track, 'ended', () => host.onEnd(TRACK_ENDED));
      lifetime.listen(track, 'mute', onMute);
      lifetime.listen(track, 'unmute', () => host.onInterruption(false));
      if (track.readyState === 'ended') host.onEnd(TRACK_ENDED);
      else if (track.muted) onMute();
    },
  };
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
    throw await explain('microphoneFailure', cause);
  }
}

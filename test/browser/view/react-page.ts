import { analyze } from 'melstream';
import { Bars, Spectrogram, useAnalyzer, useFeature, Waveform } from 'melstream/react';
import { createElement, createRef, StrictMode, useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { noise } from '../../support/signals.js';

/** Every track that the page was given. */
const tracks: MediaStreamTrack[] = [];
const getUserMedia = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = async (constraints) => {
  const stream = await getUserMedia(constraints);
  tracks.push(...stream.getTracks());
  return stream;
};

const app = {
  /** What the hook last returned. */
  result: undefined,
  renders: { Listener: 0, Level: 0 },
  view: createRef(),
  liveTracks: () => tracks.filter(({ readyState }) => readyState === 'live').length,
  tracks,
  clip: analyze(noise(16000), 16000, { features: ['logMel', 'peaks'] }),
  show: (name, props) => root.render(createElement(StrictMode, null, name && createElement(COMPONENTS[name], props))),
};

function Listener({ feature = 'logMel', ...options }) {
  app.renders.Listener++;
  app.result = useAnalyzer({ source: 'microphone', features: [feature, 'rms'], ...options });
  const { analyzer, state, start } = app.result;
  useEffect(() => void start(), [start]);
  return createElement(
    'main',
    null,
    createElement('h1', null, state),
    createElement(Spectrogram, { source: analyzer, feature, curves: ['rms'], viewRef: app.view, id: 'picture' }),
    createElement(Bars, { source: analyzer, feature }),
    createElement(Level, { analyzer }),
  );
}

function Level({ analyzer }) {
  app.renders.Level++;
  return createElement('p', null, useFeature(analyzer, 'rms', { frameRate: 5 }));
}

function Clip(props) {
  return createElement(Spectrogram, { source: app.clip, feature: 'logMel', viewRef: app.view, ...props });
}

function Idle({ hasSource }) {
  const source = hasSource ? app.clip : null;
  return createElement(
    'main',
    null,
    createElement(Waveform, { source, interactive: true, barWidth: 2 }),
    createElement(Spectrogram, { source, feature: 'logMel', viewRef: app.view }),
  );
}

const COMPONENTS = { Listener, Clip, Idle };
const root = createRoot(document.body.appendChild(document.createElement('div')));
Object.assign(window, { app });

import { useAnalyzer } from 'melstream/react';
import { Activity, createElement, createRef, StrictMode, useEffect, useLayoutEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { humUrl } from '../live/hum.js';

const getUserMedia = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = async (constraints) => {
  const stream = await getUserMedia(constraints);
  app.tracks.push(...stream.getTracks());
  return stream;
};

const app = {
  /** What the hook last returned. */
  result: undefined,
  tracks: [],
  liveTracks: () => app.tracks.filter(({ readyState }) => readyState === 'live').length,
  audio: createRef(),
  /** Renders only the child, with an element of this key or with none. */
  setAudioKey: undefined,
  show(mode, props) {
    const owner = mode && createElement(Activity, { mode }, createElement(Owner, props));
    const { promise, resolve } = Promise.withResolvers();
    root.render(createElement(StrictMode, null, owner, createElement(Rendered, { resolve })));
    return promise;
  },
};

function Rendered({ resolve }) {
  useEffect(() => resolve());
}

function Owner({ hearsElement = false, startsIn = undefined }) {
  app.result = useAnalyzer({ source: hearsElement ? app.audio : 'microphone', features: ['rms'] });
  const { state, start } = app.result;
  return createElement('h1', null, state, createElement(Child, { start, startsIn }));
}

function Child({ start, startsIn }) {
  const [key, setKey] = useState();
  const [src] = useState(humUrl);
  app.setAudioKey = setKey;
  useEffect(() => void (startsIn === 'effect' && start()), [start, startsIn]);
  useLayoutEffect(() => void (startsIn === 'layout effect' && start()), [start, startsIn]);
  return key && createElement('audio', { key, src, ref: app.audio, loop: true, autoPlay: true });
}

const root = createRoot(document.body.appendChild(document.createElement('div')));
Object.assign(window, { app });

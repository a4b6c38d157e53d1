import { createExtractor } from 'melstream';
import { useUtterances } from 'melstream/react';
import { act, createElement, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { synthesizeAlexa } from '../../../demo/keyword/voice.js';

const { samples, rate } = synthesizeAlexa();
/** Inside the word. */
const MIDDLE = 2.4 * rate;

const app = {
  heard: [],
  source: createExtractor({ inputRate: rate, features: ['speech', 'samples'], config: { sampleRate: 16000 } }),
  beginWord: () => app.source.push(samples.subarray(0, MIDDLE)),
  finishWord: () => app.source.push(samples.subarray(MIDDLE)),
  /** Its effects have run when it returns. */
  show(props) {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    act(() => root.render(createElement(StrictMode, null, props && createElement(Listener, props))));
    globalThis.IS_REACT_ACT_ENVIRONMENT = false;
  },
};

function Listener({ name, hasSource = true, ...options }) {
  const onUtterance = () => app.heard.push(name);
  const { isSpeaking, utterance } = useUtterances(hasSource ? app.source : undefined, { ...options, onUtterance });
  return createElement('p', null, `${isSpeaking ? 'speaking' : 'quiet'} ${utterance?.sampleRate}`);
}

const root = createRoot(document.body.appendChild(document.createElement('div')));
Object.assign(window, { app });

import { openReader } from 'melstream';

// Reads until the analyzer closes, then reports all that it saw. It says when its first `readyAfter` frames have come.
self.onmessage = ({ data: { handle, noWaitAsync, readyAfter = 1 } }) => {
  if (noWaitAsync) Atomics.waitAsync = undefined;
  const reader = openReader(handle);
  const report = { frames: [], windows: [], states: [], errors: [] };
  reader.subscribe((frame) => {
    report.frames.push({ ...frame, width: reader.info.features.logMel.width, arrival: Date.now() });
    if (report.frames.length === readyAfter) self.postMessage('reading');
  });
  reader.subscribeWindow({ feature: 'logMel', frames: 10, stride: 10 }, (window) => report.windows.push(window));
  reader.on('error', (error) => report.errors.push(error.code));
  reader.on('statechange', (state) => {
    report.states.push(state);
    if (state === 'closed') self.postMessage({ ...report, stats: reader.stats });
  });
};
self.postMessage('ready');

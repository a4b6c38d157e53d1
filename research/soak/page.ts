import { createAnalyzer, presets } from 'melstream';
import { createSpectrogram } from 'melstream/view';

/** Starts an analyzer of the microphone, with a subscriber that keeps its own books. */
async function listen(options, withCanvas: boolean) {
  const context = new AudioContext();
  const config = presets.librosa({ sr: 16000, n_fft: 512, hop_length: 160, n_mels: 40 });
  const analyzer = await createAnalyzer({
    source: 'microphone',
    context,
    features: ['logMel', 'pcen', 'mfcc'],
    config,
    ...options,
  });
  const books = { received: 0, missing: 0, announced: 0, disordered: 0, notFinite: 0, nextIndex: 0, longestWait: 0 };
  let lastArrival = performance.now();
  const lagOfContext = followLag(context);
  const startTime = context.currentTime;
  analyzer.subscribe(({ index, logMel }) => {
    if (index < books.nextIndex) books.disordered++;
    else books.missing += index - books.nextIndex;
    if (!logMel.every(Number.isFinite)) books.notFinite++;
    books.nextIndex = index + 1;
    books.received++;
    books.longestWait = Math.max(books.longestWait, (performance.now() - lastArrival) / 1000);
    lastArrival = performance.now();
  });
  analyzer.on('drop', ({ count }) => {
    books.announced += count;
  });
  if (withCanvas) {
    const canvas = document.body.appendChild(document.createElement('canvas'));
    canvas.style.cssText = 'width: 600px; height: 200px';
    createSpectrogram(canvas, analyzer, { feature: 'pcen' });
  }
  readings.push(() => ({
    transport: analyzer.info.transport,
    kernel: analyzer.info.kernel,
    ...books,
    due: (context.currentTime - startTime) / analyzer.info.hopDuration,
    lag: lagOfContext(),
    ...analyzer.stats,
  }));
}

/** Returns the function that says by what share of the time since now the context has fallen behind the wall clock. */
function followLag(context: AudioContext): () => number {
  const [wallStart, audioStart] = [performance.now() / 1000, context.currentTime];
  return () => 1 - (context.currentTime - audioStart) / (performance.now() / 1000 - wallStart);
}

/** A context that hears the microphone and runs an empty processor. What it loses is the machine's doing. */
async function startControl() {
  const context = new AudioContext();
  const script = `registerProcessor('empty', class extends AudioWorkletProcessor { process() { return true; } })`;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })));
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const source = context.createMediaStreamSource(await navigator.mediaDevices.getUserMedia({ audio }));
  source.connect(new AudioWorkletNode(context, 'empty', { numberOfOutputs: 0 }));
  await context.resume();
  Object.assign(window, { controlSource: source, readControlLag: followLag(context) });
}

const readings = [];

Object.assign(window, {
  listen,
  startControl,
  read: () => readings.map((reading) => reading()),
  stall(seconds: number) {
    const end = performance.now() + 1000 * seconds;
    while (performance.now() < end);
  },
});

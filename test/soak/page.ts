import { createAnalyzer, presets } from 'melstream';
import { createSpectrogram } from 'melstream/view';

/** Starts an analyzer of the microphone, with a subscriber that keeps its own books. */
async function listen(options, withCanvas: boolean) {
  const config = presets.librosa({ sr: 16000, n_fft: 512, hop_length: 160, n_mels: 40 });
  const analyzer = await createAnalyzer({
    source: 'microphone',
    features: ['logMel', 'pcen', 'mfcc'],
    config,
    ...options,
  });
  const books = { received: 0, missing: 0, announced: 0, disordered: 0, notFinite: 0, nextIndex: 0, longestWait: 0 };
  let lastArrival = performance.now();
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
    ...analyzer.stats,
  }));
}

const readings = [];

Object.assign(window, {
  listen,
  read: () => readings.map((reading) => reading()),
  stall(seconds: number) {
    const end = performance.now() + 1000 * seconds;
    while (performance.now() < end);
  },
});

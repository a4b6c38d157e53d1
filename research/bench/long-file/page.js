// Each contender draws the chosen file as a waveform and a spectrogram, with its own defaults.
const nextFrame = () => new Promise(requestAnimationFrame);

async function afterPaint() {
  await nextFrame();
  await nextFrame();
}

const CONTENDERS = {
  async melstream() {
    const { analyzeFile } = await import('/library/file.js');
    const { createSpectrogram, createWaveform } = await import('/library/view.js');
    return async (file, onFirstPicture) => {
      const media = document.querySelector('audio');
      const [top, bottom] = document.querySelectorAll('canvas');
      media.src = URL.createObjectURL(file);
      const reading = analyzeFile(file, { features: ['peaks', 'logMel'] });
      const sound = await reading.growing;
      createWaveform(top, sound, { media });
      const view = createSpectrogram(bottom, sound, { feature: 'logMel', media });
      // Asking the view would make it draw at once.
      const isDrawnAt = (x) => bottom.getContext('2d').getImageData(x, bottom.height / 2, 1, 1).data[3] === 255;
      await nextFrame();
      while (!isDrawnAt(Math.round(view.xAt(0)))) await nextFrame();
      afterPaint().then(onFirstPicture);
      const { times, peaks, logMel, duration } = await reading;
      while (!isDrawnAt(Math.floor(view.xAt(duration)) - 1)) await nextFrame();
      return { duration, resultBytes: times.byteLength + peaks.data.byteLength + logMel.data.byteLength };
    };
  },

  async wavesurfer() {
    const { default: WaveSurfer } = await import('/wavesurfer/wavesurfer.esm.js');
    const { default: Spectrogram } = await import('/wavesurfer/plugins/spectrogram.esm.js');
    for (const canvas of document.querySelectorAll('canvas')) canvas.remove();
    return async (file, onFirstPicture) => {
      const spectrogram = Spectrogram.create({ labels: true });
      const player = WaveSurfer.create({ container: 'main', plugins: [spectrogram] });
      player.once('redrawcomplete', () => afterPaint().then(onFirstPicture));
      const drawn = new Promise((resolve) => spectrogram.once('ready', resolve));
      await player.loadBlob(file);
      await drawn;
      return { duration: player.getDecodedData().duration, resultBytes: 0 };
    };
  },
};

export async function measure(name) {
  const draw = await CONTENDERS[name]();
  // The browser reports only tasks of 50 ms or more.
  const longTasks = [];
  const observer = new PerformanceObserver((list) => longTasks.push(...list.getEntries()));
  observer.observe({ type: 'longtask' });
  const firstPicture = Promise.withResolvers();

  const start = performance.now();
  const result = await draw(document.querySelector('input').files[0], () => firstPicture.resolve(performance.now()));
  await afterPaint();
  const seconds = (performance.now() - start) / 1000;
  const firstPictureSeconds = ((await firstPicture.promise) - start) / 1000;
  const taskLengths = [...longTasks, ...observer.takeRecords()].map(({ duration }) => duration);
  return { ...result, seconds, firstPictureSeconds, longestTaskMs: Math.max(0, ...taskLengths) };
}

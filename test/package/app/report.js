let frames = 0;

/** Tells the test about the first frame that holds sound, after half a second of frames. */
export function report({ info }, { logMel, mfcc }) {
  const output = document.querySelector('output');
  const peak = Math.max(...logMel);
  if (++frames < 50 || peak < -20 || output.textContent) return;
  const loudestHz = info.features.logMel.frequencies[logMel.indexOf(peak)];
  output.textContent = JSON.stringify({ kernel: info.kernel, widths: [logMel.length, mfcc.length], loudestHz });
}

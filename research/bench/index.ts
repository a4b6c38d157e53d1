// npm run bench: speed, beside the peers. Most measure dist/, so build first.
import { dispatch } from '../dispatch.js';

await dispatch('bench', {
  frames: {
    about: 'Times a frame beside the peers, and checks long streams for garbage.',
    takes: '[--rounds 17] [--paced-rounds 11] [--only REGEX] [--workload NAME]',
    run: () => import('./run.js'),
  },
  browser: {
    about: 'Measures what a live page pays on its audio thread and its main thread.',
    takes: '[--seconds 30] [--rounds 30] [--only REGEX] [--cases REGEX] [--baseline BUILT_CHECKOUT]',
    run: () => import('./browser/run.js'),
  },
  view: {
    about: 'Measures what drawing costs the main thread.',
    takes: '[--rounds 10] [--seconds 2] [--only REGEX] [--baseline BUILT_CHECKOUT]',
    run: () => import('./view/run.js'),
  },
  zoom: {
    about: 'Zooms and pans an hour of frames, as a spectrogram and a waveform.',
    takes: '[--rounds 5]',
    run: () => import('./view/zoom.js'),
  },
  'long-file': {
    about: 'Draws an hour of MP3 as a waveform and a spectrogram, beside wavesurfer.js.',
    takes: '[RECORDING] [--minutes 60] [--only REGEX] [--trace] [--screenshot FILE.png]',
    run: () => import('./long-file/run.js'),
  },
  resample: {
    about: 'Times the resamplers beside libsamplerate and soxr.',
    takes: '',
    run: () => import('./resamplers/run.js'),
  },
  music: {
    about: 'Times the music features beside pitchy and aubio.',
    takes: '[--rounds 41] [--baseline OTHER_BUILD/dist/index.js]',
    run: () => import('./music.js'),
  },
  meters: {
    about: 'Times the whole stereo meter beside libebur128 and ebur128-wasm.',
    takes: '[--rounds 21]',
    run: () => import('./meters.js'),
  },
  utterances: {
    about: 'Measures a page that listens for speech beside vad-web: its download, CPU time and memory.',
    takes: '[--seconds 60] RECORDINGS',
    run: () => import('./utterances/run.js'),
  },
  command: {
    about: 'Times melstream extract beside Python loops.',
    takes: '[--rounds 5] [--only REGEX] [FOLDER]...',
    run: () => import('./command/run.js'),
  },
});

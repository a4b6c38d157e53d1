// npm run research: scores, long runs, experiments and training.
import { dispatch } from './dispatch.js';

await dispatch('research', {
  'score-music': {
    about: 'Scores pitch, onsets, kicks, beats and keys on annotated recordings.',
    takes:
      'FOLDER [pitch] [onsets] [kicks] [beats] [keys] [--half tune|report] [--only TEXT] [--rate 48000] [--condition room|slow] [--files] [--out FOLDER]',
    run: () => import('./parity/music/annotated/run.js'),
  },
  files: {
    about:
      "Reads every file in the folders with analyzeFile, in three engines, and compares it with the command's reading.",
    takes: '[FOLDER]... [--engine chromium|firefox|webkit]... [--only REGEX]',
    run: () => import('./files/run.js'),
  },
  'score-notes': {
    about: 'Scores notes on rendered melodies and on singing, beside basic-pitch. It needs FluidSynth.',
    takes: 'FOLDER',
    run: () => import('./parity/music/notes/score.js'),
  },
  'score-speech-pitch': {
    about: "Scores the pitch of speech against Praat's: as recorded, in a room and in noise.",
    takes: 'FOLDER [--baseline OTHER_BUILD/dist/index.js]',
    run: () => import('./parity/music/pitch/speech.js'),
  },
  soak: {
    about: 'Runs a live page on each transport, and looks for lost frames and growing memory.',
    takes: '[MINUTES]',
    run: () => import('./soak/run.js'),
  },
  'soak-model': {
    about: 'Runs FireRedVAD through windows() in a page that stalls. FOLDER holds the model.',
    takes: 'FOLDER RECORDING [--seconds 20]',
    run: () => import('./soak/model/run.js'),
  },
  trace: {
    about: 'Looks for garbage collections on the audio thread.',
    takes: '[--all-features] [--messages] [--js] [--seconds 60]',
    run: () => import('./soak/trace.js'),
  },
  experiments: {
    about: 'Repeats the experiments of docs/research.md, which says what FOLDER holds.',
    takes: '[FOLDER] [--only NAME]... [--seeds N] [--epochs N] [--plot FILE.svg]',
    run: () => import('./experiments/run.js'),
  },
  'train-diffusion': {
    about: 'Trains a diffusion model on FOLDER/digits.tar.gz, scores it, and saves it with some sounds.',
    takes: 'FOLDER MODEL_FOLDER [--steps 4000] [--seed 0]',
    run: () => import('./diffusion/run-training.js'),
  },
  'sample-diffusion': {
    about: 'Makes spoken digits with a saved diffusion model.',
    takes: 'MODEL_FOLDER [--digits 0123456789] [--seed 1]',
    run: () => import('./diffusion/run-sampling.js'),
  },
  'train-timbre': {
    about: 'Trains the models of melstream/timbre, and writes them into the source.',
    takes: '[decoder] [vae]',
    run: () => import('./experiments/timbre/train-bundled.js'),
  },
  'score-speech': {
    about: 'Scores and times the speech detector, beside Silero and WebRTC.',
    takes: 'FOLDER [accuracy] [utterances] [speed]',
    run: () => import('./speech/score.js'),
  },
  'train-speech': {
    about: 'Trains the speech detector, and writes it into the source. docs/speech-detector.md says what FOLDER holds.',
    takes: 'FOLDER [--steps N] [--seed N]',
    run: () => import('./speech/train.js'),
  },
  'train-voicing': {
    about: 'Trains the network that decides whether a frame has a pitch, and writes it into the source.',
    takes: '--annotated FOLDER/pitch/tune [--noise RECORDING]... SPEECH_RECORDING...',
    run: () => import('./voicing/train.js'),
  },
  'train-notes': {
    about: 'Trains the network that tells when a note begins, and writes it into the source. It needs FluidSynth.',
    takes: '[--steps 12000]',
    run: () => import('./notes/train.js'),
  },
  screenshot: {
    about: "Retakes the README's picture of the demo.",
    takes: '[WIDTH] [FILE]',
    run: () => import('./screenshot.js'),
  },
});

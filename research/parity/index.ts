// npm run parity: melstream's numbers beside those of the references.
import { dispatch } from '../dispatch.js';

await dispatch('parity', {
  presets: {
    about: 'Compares every preset with its reference, on both kernels.',
    takes: 'FOLDER [--only NAME]... [--random 100] [--seed 1] [--bail] [--fault FAULT]',
    run: () => import('./parity.js'),
  },
  faults: {
    about: 'Plants mistakes in the presets, each of which the comparison must catch.',
    takes: 'FOLDER',
    run: () => import('./plant-faults.js'),
  },
  resample: {
    about: 'Compares the resamplers with soxr and torchaudio.',
    takes: 'FOLDER | --golden',
    run: () => import('./resample/compare.js'),
  },
  music: {
    about: 'Compares the music features with librosa and Meyda, and with the truth on synthesised sound.',
    takes: 'FOLDER [SOLO_RECORDING]...',
    run: () => import('./music/compare.js'),
  },
  cqt: {
    about: 'Compares cqt and chromaCqt with librosa.',
    takes: 'FOLDER',
    run: () => import('./music/cqt/compare.js'),
  },
  meters: {
    about: 'Compares the loudness meters with libebur128, in mono, stereo and 5.1.',
    takes: 'FOLDER...',
    run: () => import('./meters/compare.js'),
  },
  invert: {
    about: "Compares melToAudio with librosa's mel_to_audio.",
    takes: 'FOLDER',
    run: () => import('./invert/compare.js'),
  },
  vocoder: {
    about: "Compares the manual's HiFi-GAN recipe with HiFi-GAN in PyTorch.",
    takes: 'FOLDER',
    run: () => import('./vocoder/run.js'),
  },
  keyword: {
    about: 'Runs a wake-word model on its own front end and on ours. The word is in FOLDER/alexa, at 16 kHz.',
    takes: 'FOLDER',
    run: () => import('./keyword/run.js'),
  },
  models: {
    about: "Runs three real models live with the manual's recipes, beside their own front ends.",
    takes: 'MODELS RECORDINGS',
    run: () => import('./models/run.js'),
  },
  match: {
    about: 'Counts the random calls of the references that melstream match recovers. Build first.',
    takes: 'FOLDER [--first 0] [--count 100] [--seeds N,N] [--verbose]',
    run: () => import('./match/run.js'),
  },
  golden: {
    about: "Rewrites the presets' stored answers, which npm test checks.",
    takes: '[REFERENCE]...',
    run: () => import('./make-golden.js'),
  },
  'golden-music': {
    about: 'Rewrites the stored answers of librosa and Meyda for the music features.',
    takes: '',
    run: () => import('./music/write-golden.js'),
  },
  'golden-cqt': {
    about: "Rewrites librosa's stored answers for cqt.",
    takes: '',
    run: () => import('./music/cqt/write-golden.js'),
  },
});

import { createAnalyzer, presets } from 'melstream';
import { createSpectrogram } from 'melstream/view';
import { report } from './report.js';

const config = presets.librosa({ sr: 16000, n_fft: 512, hop_length: 160, n_mels: 40 });
const analyzer = await createAnalyzer({ source: 'microphone', features: ['logMel', 'pcen', 'mfcc'], config });
analyzer.subscribe((frame) => report(analyzer, frame));
createSpectrogram(document.querySelector('canvas'), analyzer, { feature: 'pcen' });

import { createAnalyzer, presets } from 'melstream';
import { Oscillator, start } from 'tone';
import { report } from './report.js';

await start();
const config = presets.librosa({ sr: 16000, n_fft: 512, hop_length: 160, n_mels: 40 });
const analyzer = await createAnalyzer({ source: new Oscillator(1000).start(), features: ['logMel', 'mfcc'], config });
analyzer.subscribe((frame) => report(analyzer, frame));

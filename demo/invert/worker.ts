import { expose } from 'comlink';
import { type Analysis, analyze } from 'melstream';
import { arse, melToAudio, mfccToAudio } from 'melstream/invert';
import { frontEnd, RATE } from './front-end.js';

export interface Settings {
  bands: number;
  iterations: number;
}

export interface Rebuilt {
  samples: Float32Array<ArrayBuffer>;
  spectrum: Analysis<'magnitude'>;
  numbersPerSecond: number;
  errorDb: number;
  milliseconds: number;
}

export interface Result {
  original: Analysis<'magnitude' | 'mel' | 'mfcc'>;
  mel: Rebuilt;
  mfcc: Rebuilt;
}

function rebuild(samples: Float32Array, { bands, iterations }: Settings): Result {
  const config = frontEnd(bands);
  const original = analyze(samples, RATE, { features: ['magnitude', 'mel', 'mfcc'], config });

  function from(feature: 'mel' | 'mfcc', toAudio: typeof mfccToAudio): Rebuilt {
    const start = performance.now();
    const audio = toAudio(original[feature], { config, iterations, length: samples.length });
    const milliseconds = performance.now() - start;
    const spectrum = analyze(audio, RATE, { features: ['magnitude'], config });
    return {
      samples: audio,
      spectrum,
      numbersPerSecond: original[feature].shape[1] / original.info.hopDuration,
      errorDb: arse(spectrum.magnitude, original.magnitude),
      milliseconds,
    };
  }
  return { original, mel: from('mel', melToAudio), mfcc: from('mfcc', mfccToAudio) };
}

export type Rebuild = typeof rebuild;
expose(rebuild);

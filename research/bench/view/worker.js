import { openReader } from './library/index.js';
import { createSpectrogram } from './library/view.js';

self.onmessage = ({ data }) => createSpectrogram(data.canvas, openReader(data.reader), { feature: 'logMel' });

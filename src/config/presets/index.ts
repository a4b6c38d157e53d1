export { librosa } from './librosa.js';

// What server rendering does: imports every entry where there is no browser.
const touched = [];
for (const name of ['window', 'document', 'navigator', 'self', 'location', 'AudioContext', 'AudioWorkletNode']) {
  Object.defineProperty(globalThis, name, { configurable: true, get: () => void touched.push(name) });
}

const entries = {};
for (const name of process.argv.slice(2)) entries[name] = await import(name);
const { analyze, presets } = entries.melstream;
const { logMel, info } = analyze(new Float32Array(16000), 16000, { features: ['logMel'], config: presets.whisper() });
const exports = Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, Object.keys(entry)]));
console.log(JSON.stringify({ touched, exports, shape: logMel.shape, kernel: info.kernel }));

import webpack from 'webpack';

const [path, shape] = process.argv.slice(2);
const oneFile = shape === 'one-file';
const output = { path, asyncChunks: !oneFile };
// All that could be loaded on demand, in one file, is over the size at which webpack advises splitting.
const performance = oneFile ? false : undefined;
webpack({ mode: 'production', entry: './main.js', output, performance }, (error, stats) => {
  if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString('errors-warnings'));
});

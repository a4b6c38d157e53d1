/** Runs FireRedVAD live through `windows()`, in a page that stalls, and then as a model that cannot keep up. */
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../../test/support/chromium.js';
import { startServer } from '../../../test/support/server.js';
import { positiveNumber, UsageError, userFile, userFolder } from '../../arguments.js';
import { check } from '../../bounds.js';

const BUFFER_SECONDS = 2;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '20' } },
});
const seconds = positiveNumber('--seconds', values.seconds);
if (positionals.length !== 2)
  throw new UsageError("Name a folder with FireRedTeam/FireRedVAD's model and cmvn.ark, and a recording.");
const folder = userFolder(positionals[0]);
const files = {
  model: userFile(`${folder}/fireredvad_stream_vad_with_cache.onnx`),
  statistics: userFile(`${folder}/cmvn.ark`),
  recording: userFile(positionals[1]),
};

const server = await startServer();
const browser = await chromium.launch(chromiumOptions('--autoplay-policy=no-user-gesture-required'));
try {
  const page = await browser.newPage();
  for (const [name, path] of Object.entries(files))
    await page.route(`**/given/${name}`, (route) => route.fulfill({ path }));
  await page.goto(`${server.origin}/test/support/blank.html`);
  const call = (name, ...args) =>
    page.evaluate(`import('/research/soak/model/page.ts').then((page) => page.${name}(...${JSON.stringify(args)}))`);

  for (const transport of ['shared-memory', 'messages']) {
    const { frames, speech, skipped, error } = await call('scoreThroughStalls', transport, seconds);
    check(
      error === 0 && skipped === 0 && speech > 0,
      `${transport}: ${frames} scores (${speech} of speech) differ from one pass by ${error}; ${skipped} windows skipped`,
    );
    const slow = await call('lagOfSlowModel', transport, seconds, BUFFER_SECONDS);
    check(
      slow.lag <= BUFFER_SECONDS && slow.skipped > 0,
      `${transport}: a slow model lags by at most ${slow.lag.toFixed(3)} s of ${BUFFER_SECONDS}; ${slow.windows} windows taken, ${slow.skipped} skipped`,
    );
  }
} finally {
  await browser.close();
  await server.close();
}

import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, type Page, test } from '@playwright/test';
import { CHECKOUT, copyApp, inApp, inScratch, install, loadVite, run } from './app.js';

const PNPM = 'pnpm@12.30.1';
const SUB_PATH = '/some/path/';

/** Opens a page that reports on its frames. Resolves with the report, and the scripts that the page loaded. */
async function expectFrames(page: Page, url: string) {
  const scripts: Promise<string>[] = [];
  page.on('response', (response) => {
    if (response.url().endsWith('.js')) scripts.push(response.text());
  });
  const failure = new Promise<never>((_, reject) => page.on('pageerror', reject));
  await page.goto(url);
  await Promise.race([failure, expect(page.locator('output')).not.toBeEmpty({ timeout: 120_000 })]);
  const report = JSON.parse(await page.locator('output').textContent());
  expect(report).toMatchObject({ kernel: 'simd', widths: [40, 20] });
  return { report, scripts: await Promise.all(scripts) };
}

/** The same, from a plain file server with no special headers. */
async function expectFramesFromFiles(page: Page, folder: string, file = 'index.html', base = SUB_PATH) {
  const server = createServer(async ({ url }, response) => {
    const body = url.startsWith(base) && (await readFile(join(folder, url.slice(base.length))).catch(() => undefined));
    response.writeHead(body ? 200 : 404, { 'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html' });
    response.end(body || '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await expectFrames(page, `http://127.0.0.1:${server.address().port}${base}${file}`);
  } finally {
    server.close();
  }
}

async function expectFramesInDevelopment(page: Page, root: string, file = 'index.html') {
  const server = await (await loadVite()).createServer({ root, logLevel: 'warn', server: { port: 0 } });
  try {
    await server.listen();
    return await expectFrames(page, server.resolvedUrls.local[0] + file);
  } finally {
    await server.close();
  }
}

async function expectViteWorks(page: Page, root: string) {
  await test.step('in development', () => expectFramesInDevelopment(page, root));
  await test.step('built', async () => {
    await (await loadVite()).build({ root, logLevel: 'warn' });
    const { scripts } = await expectFramesFromFiles(await page.context().newPage(), join(root, 'dist'), undefined, '/');
    expect(scripts.join(), 'standardized-audio-context is not fetched').not.toContain('webkitAudioContext');
  });
}

function expectTone({ report }): void {
  // The bands are 74 Hz apart here.
  expect(Math.abs(report.loudestHz - 1000)).toBeLessThan(74);
}

/** The example's files in a new folder, with no dependencies yet. */
function makeBareApp(name: string): string {
  const app = inScratch(name);
  copyApp(app);
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  for (const file of ['tone.html', 'tone.js']) rmSync(join(app, file));
  return app;
}

// First, because it takes longest.
test('Vite, from a git URL', { tag: '@release' }, async ({ page }) => {
  // A repository of the working tree, so that changes not yet committed are tested too.
  const repository = inScratch('repository');
  const files = await run(CHECKOUT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0')) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(repository, file));
  }
  const git = (line: string) => run(repository, 'git', ...line.split(' '));
  await git('init');
  await git('add .');
  await git('-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit --no-verify -m test');

  const app = makeBareApp('git-app');
  await install(app, `git+${pathToFileURL(repository)}`);
  await expectViteWorks(page, app);
  expect(await run(app, 'npx', '--no', '--', 'melstream', '--help')).toContain('melstream extract');
});

test('pnpm, from the tarball', { tag: '@release' }, async ({ page }) => {
  const app = makeBareApp('pnpm-app');
  const pnpm = (...args: string[]) => run(app, 'npx', '--yes', '--prefer-offline', PNPM, ...args);
  await pnpm('add', '--prefer-offline', inScratch('melstream.tgz'));
  await expectViteWorks(page, app);
  // The command finds its decoders in pnpm's stricter layout too.
  await pnpm(
    'exec',
    'melstream',
    'extract',
    join(CHECKOUT, 'test/unit/recordings/tones-opus.webm'),
    '--out',
    'features',
  );
  expect(readdirSync(join(app, 'features'))).toContain('tones-opus.logMel.npy');
});

test.describe('Vite, from the tarball', () => {
  // They share Vite's cache of dependencies.
  test.describe.configure({ mode: 'default' });

  test('the example', ({ page }) => expectViteWorks(page, inApp()));

  test('Tone.js as the source', async ({ page, context }) => {
    expectTone(await expectFramesInDevelopment(page, inApp(), 'tone.html'));
    const build = { outDir: 'tone-dist', rolldownOptions: { input: inApp('tone.html') } };
    await (await loadVite()).build({ root: inApp(), base: './', logLevel: 'warn', build });
    expectTone(await expectFramesFromFiles(await context.newPage(), inApp('tone-dist'), 'tone.html'));
  });
});

const scriptsIn = (folder: string) => readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.js'));

for (const shape of ['chunks', 'one-file']) {
  const oneFile = shape === 'one-file';

  /** The page that loads `main.js` from the folder must work, and the build must have the shape asked for. */
  async function expectBuildWorks(page: Page, folder: string) {
    expect(scriptsIn(folder).length === 1).toBe(oneFile);
    cpSync(inApp('index.html'), join(folder, 'index.html'));
    await expectFramesFromFiles(page, folder);
  }

  test(`webpack, ${shape}`, async ({ page }) => {
    const folder = inScratch(`webpack-${shape}`);
    await run(inApp(), 'node', 'webpack.js', folder, shape);
    await expectBuildWorks(page, folder);
  });

  test(`esbuild, ${shape}`, async ({ page }) => {
    const folder = inScratch(`esbuild-${shape}`);
    const flags = ['--bundle', '--minify', `--splitting=${!oneFile}`, '--format=esm', `--outdir=${folder}`];
    await run(inApp(), 'npx', '--no', '--', 'esbuild', 'main.js', ...flags);
    await expectBuildWorks(page, folder);
  });
}

test('Vite, one file', async ({ page }) => {
  const outDir = inScratch('vite-one-file');
  const build = { outDir, rolldownOptions: { output: { codeSplitting: false } } };
  await (await loadVite()).build({ root: inApp(), base: './', logLevel: 'warn', build });
  expect(scriptsIn(outDir)).toHaveLength(1);
  await expectFramesFromFiles(page, outDir);
});

test('no bundler', async ({ page }) => {
  await expectFramesFromFiles(page, inApp(), 'no-bundler.html');
});

test("the README's example runs as it is printed", async ({ page }) => {
  const [, example] = /```ts\n(.*?)```/s.exec(await readFile(join(CHECKOUT, 'README.md'), 'utf8'));
  const root = inApp('readme');
  mkdirSync(root);
  writeFileSync(join(root, 'index.html'), `<!doctype html><body><script type="module">${example}</script></body>`);
  await (await loadVite()).build({ root, logLevel: 'warn' });
  const server = await (await loadVite()).preview({ root, logLevel: 'warn', preview: { port: 0 } });
  try {
    const logged = page.waitForEvent('console', (message) => message.text().includes('Float32Array(8000)'));
    await page.goto(server.resolvedUrls.local[0]);
    await logged;
    await expect(page.locator('canvas')).toBeVisible();
  } finally {
    await server.close();
  }
});

/**
 * Runs the conformance suite in Firefox and WebKit, or in the one that is named: `npm run test:engines -- webkit`.
 * The run is short, unless `--full` asks for the whole matrix.
 */
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { findIn, installDebianPackages, onPath } from '../../support/programs.js';
import { ALL_VARIANTS, bundleSuite, NO_SHARED_MEMORY_VARIANT, SHORT_VARIANTS, serve } from './hosts.js';

const { values: flags, positionals } = parseArgs({ options: { full: { type: 'boolean' } }, allowPositionals: true });
const VARIANTS = flags.full ? ALL_VARIANTS : SHORT_VARIANTS;

/** Longer than the page gives a case. */
const SILENCE_LIMIT_MS = 90_000;

const FIREFOX_PREFERENCES = {
  'media.navigator.streams.fake': true,
  'media.navigator.permission.disabled': true,
  'media.autoplay.default': 0,
  // A test browser has no business on the network: all but localhost is refused at once.
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'dom.max_script_run_time': 0,
};

const subfolders = (folder: string) =>
  existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
const inLibraries = (...names: string[]) =>
  findIn(['/usr/lib', '/usr/lib64', '/usr/libexec', ...subfolders('/usr/lib')], ...names);

/** How to find each Debian package's program. */
const PROGRAMS = {
  // Without a sound server, no AudioContext ever starts.
  pulseaudio: () => onPath('pulseaudio'),
  'firefox-esr': () => onPath('firefox-esr', 'firefox'),
  'webkit2gtk-driver': () =>
    inLibraries(...['webkit2gtk-4.1', 'webkit2gtk-4.0', 'webkitgtk-6.0'].map((name) => `${name}/MiniBrowser`)),
  'gstreamer1.0-plugins-good': () => inLibraries('gstreamer-1.0/libgstpulseaudio.so'),
  xvfb: () => onPath('Xvfb'),
};

function install(packages: string[]): void {
  const missing = () => packages.filter((name) => !PROGRAMS[name]());
  if (missing().length > 0) installDebianPackages(...missing());
  if (missing().length === 0) return;
  console.error(
    `These tests run on Linux, and need more programs. On Debian: sudo apt-get install ${missing().join(' ')}`,
  );
  process.exit(1);
}

const home = mkdtempSync(join(tmpdir(), 'melstream-engines-'));
const soundSocket = join(home, 'sound');
const children: ChildProcess[] = [];
process.on('exit', () => {
  for (const child of children) stop(child);
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/**
 * A prefix that takes real-time priority from a command, where this user has it to give up. WebKit's worklets spin on
 * its allocator's lock. At that priority they keep the lock's holder, and all else, off a small machine for minutes.
 */
function withoutRealTime(): string[] {
  const options = ['--bounding-set', '-sys_nice'];
  const works = spawnSync('setpriv', [...options, 'true']).status === 0;
  return works ? ['setpriv', ...options] : [];
}

/** Starts a program in a process group and a home folder of its own, so that it leaves nothing behind. */
function launch(name: string, args: string[], env = {}, prefix: string[] = []): ChildProcess {
  const [command, ...rest] = [...prefix, PROGRAMS[name](), ...args];
  const child = spawn(command, rest, {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    env: { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${soundSocket}`, ...env },
  });
  let log = '';
  child.stderr.on('data', (text) => {
    log = (log + text).slice(-2000);
  });
  child.on('exit', () => {
    if (child.killed) return;
    console.error(`${name} stopped early:\n${log}`);
    process.exit(1);
  });
  children.push(child);
  return child;
}

function stop(child: ChildProcess): void {
  if (child.killed || child.exitCode !== null || child.signalCode !== null) return;
  process.kill(-child.pid, 'SIGKILL');
  child.kill();
}

function openFirefox(url: string): ChildProcess {
  const profile = join(home, 'firefox');
  mkdirSync(profile);
  const lines = Object.entries(FIREFOX_PREFERENCES).map(([key, value]) => `user_pref("${key}", ${value});`);
  writeFileSync(join(profile, 'user.js'), lines.join('\n'));
  return launch('firefox-esr', ['--headless', '--no-remote', '--profile', profile, url]);
}

async function openWebKit(url: string, env = {}): Promise<ChildProcess> {
  const [display] = await once(launch('xvfb', ['-displayfd', '3', '-nolisten', 'tcp']).stdio[3], 'data');
  const screen = { DISPLAY: `:${Number(display)}`, WEBKIT_DISABLE_COMPOSITING_MODE: '1' };
  return launch('webkit2gtk-driver', ['--autoplay-policy=allow', url], { ...screen, ...env }, withoutRealTime());
}

/** Each resolves with its number of failures. */
const ENGINES = {
  firefox: { packages: ['firefox-esr'], run: () => runSuite('firefox', openFirefox, VARIANTS) },
  webkit: {
    packages: ['webkit2gtk-driver', 'gstreamer1.0-plugins-good', 'xvfb'],
    async run() {
      // As it comes, WebKitGTK has no SharedArrayBuffer, even on an isolated page. Safari has.
      const failures = await runSuite('webkit', (url) => openWebKit(url, { JSC_useSharedArrayBuffer: '1' }), VARIANTS);
      if (!flags.full) return failures;
      return failures + (await runSuite('webkit without shared memory', openWebKit, [NO_SHARED_MEMORY_VARIANT]));
    },
  },
};

/** Leads an engine through the variants, and resolves with the number of failures. */
async function runSuite(engine: string, open, variants: string[]): Promise<number> {
  const pages = [...variants];
  let failures = 0;
  let progress = 'No case began.';
  let finish: () => void;
  const finished = new Promise<void>((resolve) => {
    finish = resolve;
  });
  const watchdog = setTimeout(() => {
    console.log(`${engine} ${pages[0]}: no results came. ${progress}`);
    failures++;
    finish();
  }, SILENCE_LIMIT_MS);
  const onProgress = (text: string) => {
    progress = text;
    watchdog.refresh();
  };
  const onResults = ({ agent, results }) => {
    if (pages.length === variants.length) console.log(`${engine} is ${agent}`);
    const others = results.filter(({ outcome }) => outcome !== 'passed');
    console.log(`${engine} ${pages.shift()}: ${results.length - others.length} passed`);
    for (const { name, outcome, reason } of others) console.log(`  ${outcome}: ${name}: ${reason}`);
    for (const note of results.flatMap(({ notes = [] }) => notes)) console.log(`  ${note}`);
    failures += others.filter(({ outcome }) => outcome === 'failed').length;
    watchdog.refresh();
    if (pages.length === 0) finish();
    return pages[0] ?? '';
  };
  const server = await serve(files, onResults, onProgress);
  const browser = await open(server.origin + pages[0]);
  await finished;
  clearTimeout(watchdog);
  stop(browser);
  server.close();
  return failures;
}

const engines = positionals.length > 0 ? positionals : Object.keys(ENGINES);
if (!engines.every((name) => Object.hasOwn(ENGINES, name))) {
  console.error('Name firefox, webkit, or nothing for both.');
  process.exit(2);
}
install(['pulseaudio', ...engines.flatMap((name) => ENGINES[name].packages)]);
const modules = ['module-null-sink', `module-native-protocol-unix auth-anonymous=1 socket=${soundSocket}`];
launch('pulseaudio', ['-n', '--exit-idle-time=-1', '--use-pid-file=no', ...modules.flatMap((line) => ['-L', line])]);
const files = await bundleSuite();
while (!existsSync(soundSocket)) await sleep(50);
let failures = 0;
// One at a time: audio runs in real time, so a browser must not have to queue for a core.
for (const name of engines) failures += await ENGINES[name].run();
console.log(failures === 0 ? 'All passed.' : `${failures} failed.`);
process.exit(failures === 0 ? 0 : 1);

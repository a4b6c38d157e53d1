// Starts Firefox and WebKit on Linux. Whatever is started here ends with the process.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findIn, installDebianPackages, onPath } from './programs.js';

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

export function stop(child: ChildProcess): void {
  if (child.killed || child.exitCode !== null || child.signalCode !== null) return;
  process.kill(-child.pid, 'SIGKILL');
  child.kill();
}

export function openFirefox(url: string): ChildProcess {
  const profile = join(home, 'firefox');
  mkdirSync(profile);
  const lines = Object.entries(FIREFOX_PREFERENCES).map(([key, value]) => `user_pref("${key}", ${value});`);
  writeFileSync(join(profile, 'user.js'), lines.join('\n'));
  return launch('firefox-esr', ['--headless', '--no-remote', '--profile', profile, url]);
}

export async function openWebKit(url: string, env = {}): Promise<ChildProcess> {
  const [display] = await once(launch('xvfb', ['-displayfd', '3', '-nolisten', 'tcp']).stdio[3], 'data');
  const screen = { DISPLAY: `:${Number(display)}`, WEBKIT_DISABLE_COMPOSITING_MODE: '1' };
  return launch('webkit2gtk-driver', ['--autoplay-policy=allow', url], { ...screen, ...env }, withoutRealTime());
}

const PACKAGES = { firefox: ['firefox-esr'], webkit: ['webkit2gtk-driver', 'gstreamer1.0-plugins-good', 'xvfb'] };

/** Installs what these engines lack, and starts their sound server. */
export async function prepareEngines(engines: string[]): Promise<void> {
  install(['pulseaudio', ...engines.flatMap((name) => PACKAGES[name])]);
  const modules = ['module-null-sink', `module-native-protocol-unix auth-anonymous=1 socket=${soundSocket}`];
  launch('pulseaudio', ['-n', '--exit-idle-time=-1', '--use-pid-file=no', ...modules.flatMap((line) => ['-L', line])]);
  while (!existsSync(soundSocket)) await sleep(50);
}

import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');

const allFiles = ['src', 'worklet', 'test']
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((file) => `${top}/${file}`))
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts') && !file.includes('/generated/'));
const isProduct = (file) => !file.startsWith('test/');
const files = allFiles.filter(isProduct);

/** Every import of one of our files by another, static or dynamic. */
const allImports = allFiles.flatMap((from) => {
  const source = readFileSync(join(ROOT, from), 'utf8');
  const pattern = /(?:^(?:import|export) (type )?[^;']*?|\bimport\(\s*)'(\.[^']*?)(?:\.js)?'/gm;
  return [...source.matchAll(pattern)].map(([, typeOnly, path]) => ({
    from,
    to: `${posix.join(posix.dirname(from), path)}.ts`,
    typeOnly: Boolean(typeOnly),
  }));
});
const imports = allImports.filter(({ from }) => isProduct(from));

const describeImport = ({ from, to }) => `${from} imports ${to}`;

const AUDIO_THREAD =
  /^(worklet\/|src\/(engine\/|transport\/(?!reader\/)|errors\.ts|features\/[^/]+\/(run\.ts|run\/|assembly\/|generated\/)))/;

test("no planning code, and nothing of the transport's reader, gets into the worklet", () => {
  const runs = new Set(files.filter((file) => /^worklet\/|^src\/features\/[^/]+\/run\.ts/.test(file)));
  const strays = [];
  for (const file of runs) {
    for (const edge of imports.filter(({ from, typeOnly }) => from === file && !typeOnly)) {
      if (AUDIO_THREAD.test(edge.to)) runs.add(edge.to);
      else strays.push(describeImport(edge));
    }
  }
  expect(runs).toContain('src/engine/js/complex-fft.ts');
  expect(runs).toContain('src/transport/audio/publisher.ts');
  expect(strays).toEqual([]);
});

test("only the worklet and the synchronous calls import a family's loops", () => {
  const isLoop = (file) => /^src\/features\/[^/]+\/run(\.ts|\/)/.test(file);
  const strays = imports.filter(({ from, to, typeOnly }) => isLoop(to) && !isLoop(from) && !typeOnly);
  const live = strays.filter(({ from }) => !from.startsWith('src/extras/invert/'));
  expect(live.filter(({ to }) => to.endsWith('/run.ts')).map(describeImport)).toEqual([]);
});

test('config, plan and engine know no family', () => {
  const general = imports.filter(({ from }) => /^src\/(config|plan|engine)\//.test(from));
  expect(general.length).toBeGreaterThan(20);
  expect(general.filter(({ to }) => to.startsWith('src/features/')).map(describeImport)).toEqual([]);
});

test('nothing but the command imports the extras', () => {
  const ofExtras = imports.filter(({ to }) => to.startsWith('src/extras/'));
  expect(ofExtras.length).toBeGreaterThan(20);
  expect(ofExtras.filter(({ from }) => !/^src\/(extras|cli)\//.test(from)).map(describeImport)).toEqual([]);
});

test('only its own tests import from research', () => {
  expect(allImports.filter(({ from }) => !isProduct(from)).length).toBeGreaterThan(20);
  const ofResearch = allImports.filter(({ to }) => to.startsWith('research/'));
  expect(ofResearch.filter(({ from }) => !from.startsWith('test/unit/research/')).map(describeImport)).toEqual([]);
});

/** The circles of imports, types included, between the groups that `groupOf` puts the files in. */
function findCycles(groupOf) {
  const uses = new Map();
  for (const { from, to } of imports) {
    const [user, used] = [groupOf(from), groupOf(to)];
    if (user !== used) uses.set(user, new Set(uses.get(user)).add(used));
  }
  const cycles = [];
  const finished = new Set();
  const visit = (group, path) => {
    if (path.includes(group)) cycles.push([...path.slice(path.indexOf(group)), group].join(' → '));
    if (path.includes(group) || finished.has(group)) return;
    for (const used of uses.get(group) ?? []) visit(used, [...path, group]);
    finished.add(group);
  };
  for (const group of uses.keys()) visit(group, []);
  return cycles;
}

test('imports between files have no cycle', () => {
  expect(findCycles((file) => file)).toEqual([]);
});

/** The subfolders of `parents` count as folders of their own, but for those of generated files. */
function folderOf(file, parents) {
  const [top, folder, subfolder, ...rest] = file.split('/');
  if (top !== 'src') return top;
  // The command's entry stands above its subfolders, and the files beside it below them.
  if (file === 'src/cli/main.ts' && parents.includes('cli')) return file;
  const isApart = parents.includes(folder) && rest.length > 0 && subfolder !== 'generated';
  return isApart ? `src/${folder}/${subfolder}` : `src/${folder}`;
}

test.each([
  ['folders', ['features']],
  ['subfolders', ['features', 'extras', 'transport', 'live', 'cli']],
])('imports between %s have no cycle', (_name, parents) => {
  expect(findCycles((file) => folderOf(file, parents))).toEqual([]);
});

import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');

const files = ['src', 'worklet']
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((file) => `${top}/${file}`))
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts') && !file.includes('/generated/'));

/** Every import of one of our files by another, static or dynamic. */
const imports = files.flatMap((from) => {
  const source = readFileSync(join(ROOT, from), 'utf8');
  const pattern = /(?:^(?:import|export) (type )?[^;']*?|\bimport\()'(\.[^']*?)(?:\.js)?'/gm;
  return [...source.matchAll(pattern)].map(([, typeOnly, path]) => ({
    from,
    to: `${posix.join(posix.dirname(from), path)}.ts`,
    typeOnly: Boolean(typeOnly),
  }));
});

const describeImport = ({ from, to }) => `${from} imports ${to}`;

const AUDIO_THREAD =
  /^(worklet\/|src\/(engine\/|transport\/|errors\.ts|features\/[^/]+\/(run\.ts|run\/|assembly\/|generated\/)))/;

test('no planning code gets into the worklet', () => {
  const runs = new Set(files.filter((file) => /^worklet\/|^src\/features\/[^/]+\/run\.ts/.test(file)));
  const strays = [];
  for (const file of runs) {
    for (const edge of imports.filter(({ from, typeOnly }) => from === file && !typeOnly)) {
      if (AUDIO_THREAD.test(edge.to)) runs.add(edge.to);
      else strays.push(describeImport(edge));
    }
  }
  expect(runs).toContain('src/engine/js/complex-fft.ts');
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

test('imports between folders have no cycle', () => {
  // Each family counts as a folder. The generated files join the families to the list of them.
  const folderOf = (file) => /^src\/features\/(?!generated)[^/]+(?=\/)|^src\/[^/]+|^worklet/.exec(file)[0];
  const uses = new Map();
  for (const { from, to } of imports) {
    const [user, used] = [folderOf(from), folderOf(to)];
    if (user !== used) uses.set(user, new Set(uses.get(user)).add(used));
  }
  const cycles = [];
  const finished = new Set();
  const visit = (folder, path) => {
    if (path.includes(folder)) cycles.push([...path.slice(path.indexOf(folder)), folder].join(' → '));
    if (path.includes(folder) || finished.has(folder)) return;
    for (const used of uses.get(folder) ?? []) visit(used, [...path, folder]);
    finished.add(folder);
  };
  for (const folder of uses.keys()) visit(folder, []);
  expect(cycles).toEqual([]);
});

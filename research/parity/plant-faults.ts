// Shows that the parity command can fail: runs it once with each of the faults, and expects a difference each time.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { FAULTS } from '../../test/reference/faults.js';
import { onlyFolder, recordingNames } from '../arguments.js';
import { check } from '../bounds.js';

const folder = onlyFolder();
// Refuse a folder without recordings once, and not for each fault.
recordingNames(folder);

const parity = fileURLToPath(new URL('parity.ts', import.meta.url));
for (const [name, { reference, mistake }] of Object.entries(FAULTS)) {
  const command = [...process.execArgv, parity, folder, '--fault', name, '--bail'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  // A crash also exits with 1, and a reference that fails proves nothing.
  const difference = stdout.match(/^different: .* on (.*)\n {2}(?!the reference failed)(.*)/m);
  const isCaught = check(status === 1 && difference !== null, `${name} is caught (${reference}: ${mistake})`);
  console.log(isCaught ? `  on ${difference[1]}\n  ${difference[2]}` : `The command exited with ${status}.\n${stderr}`);
}

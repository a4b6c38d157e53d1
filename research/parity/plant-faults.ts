// Shows that the parity command can fail: runs it once with each of the faults, and expects a difference each time.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { FAULTS } from '../../test/reference/faults.js';

const [folder, ...extra] = process.argv.slice(2);
if (!folder || extra.length > 0) {
  console.error('npm run parity -- faults FOLDER');
  process.exit(2);
}

const parity = fileURLToPath(new URL('parity.ts', import.meta.url));
for (const [name, { reference, mistake }] of Object.entries(FAULTS)) {
  const command = [...process.execArgv, parity, folder, '--fault', name, '--bail'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  // A crash also exits with 1, and a reference that fails proves nothing.
  const difference = stdout.match(/^different: .* on (.*)\n {2}(?!the reference failed)(.*)/m);
  if (status === 1 && difference) {
    console.log(`Caught ${name} (${reference}: ${mistake}) on ${difference[1]}\n  ${difference[2]}`);
  } else {
    console.log(`MISSED ${name} (${reference}: ${mistake}). The command exited with ${status}.\n${stderr}`);
    process.exitCode = 1;
  }
}

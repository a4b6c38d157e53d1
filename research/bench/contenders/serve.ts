// One JavaScript contender in a process of its own. See `../contender.ts` for the protocol.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const { module, workload, variant, samplesPath, roundSeconds } = JSON.parse(process.argv[2]);
const samples = new Float32Array(new Uint8Array(readFileSync(samplesPath)).buffer);
const runner = await (await import(`./${module}.js`)).default(workload, samples, variant);
const sleeper = new Int32Array(new SharedArrayBuffer(4));

async function warm(): Promise<number> {
  const start = performance.now();
  let frames = 0;
  while (performance.now() - start < 1000 * roundSeconds) frames += await runner.run();
  return (1000 * (performance.now() - start)) / frames;
}

function paced(): number | null {
  if (!runner.step) return null;
  const times = Array.from({ length: 11 }, () => {
    Atomics.wait(sleeper, 0, 0, 10);
    const start = performance.now();
    runner.step();
    return 1000 * (performance.now() - start);
  });
  return times.sort((a, b) => a - b)[5];
}

/** Waits for this process's other threads to rest. A pool that spins after its work would slow the next contender. */
async function settle(): Promise<void> {
  for (let busy = true; busy; ) {
    const before = process.cpuUsage();
    await sleep(5);
    const { user, system } = process.cpuUsage(before);
    busy = user + system > 1000;
  }
}

console.log(JSON.stringify(Array.from(runner.probe)));
for await (const command of createInterface(process.stdin)) {
  const microseconds = command === 'paced' ? paced() : await warm();
  await settle();
  console.log(microseconds);
}

import { MelstreamError } from '../errors.js';

type Failures = typeof import('./failures.js');

/** Fetches the function of this name, which turns a failure into an error with its cause and remedy. */
export async function explain<Name extends keyof Failures>(
  name: Name,
  ...args: Parameters<Failures[Name]>
): Promise<MelstreamError> {
  try {
    const failures = await import('./failures.js');
    return (failures[name] as (...args: unknown[]) => MelstreamError)(...args);
  } catch {
    const [cause] = args;
    const message = `The audio failed (${cause ?? name}), and the advice did not load. Check the network.`;
    return new MelstreamError('download-failed', message, { cause });
  }
}

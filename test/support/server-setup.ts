import { startServer } from './server.js';

/** Playwright's global setup: one server for all workers. */
export default async function setup() {
  const { origin, close } = await startServer();
  process.env.MELSTREAM_TEST_ORIGIN = origin;
  return close;
}

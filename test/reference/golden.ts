import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Answer } from './answer.js';

/** What a reference gave for one set of arguments. */
export interface GoldenCase {
  args: object;
  /** Little-endian floats in base64. */
  samples: string;
  answer: Answer;
  /** The frames for each length of clip that the reference did not refuse. */
  frameCounts: Record<number, number>;
}

const fileOf = (reference: string): URL => new URL(`golden/${reference.replace('/', '-')}.json.gz`, import.meta.url);

export function readGolden(reference: string): GoldenCase[] {
  return JSON.parse(gunzipSync(readFileSync(fileOf(reference))).toString());
}

export function writeGolden(reference: string, golden: GoldenCase[]): void {
  writeFileSync(fileOf(reference), gzipSync(JSON.stringify(golden), { level: 9 }));
}

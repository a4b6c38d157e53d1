import { getSystemErrorMap } from 'node:util';
import { LOST_BYTE } from './file-names.js';

/** An error in a user's words: the system's own get their plain description and the path. */
export function explainError(error: unknown): string {
  const { message, errno, code, path } = error as NodeJS.ErrnoException;
  const description = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  if (!description) return message ?? String(error);
  const hint = code === 'ENOENT' && path?.includes(LOST_BYTE) ? ' If its name is not UTF-8, rename it.' : '';
  return `The system says "${description}"${path ? ` for ${path}` : ''}.${hint}`;
}

export function describeBadSamples(count: number): string {
  return `${count} samples were NaN, infinite or absurdly large, and were taken as silence.`;
}

/** A file name may hold control characters, which a terminal would obey, and bytes that are not UTF-8. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]/gu, (odd) => `\\x${(odd.charCodeAt(0) & 0xff).toString(16).padStart(2, '0')}`);
}

import { getSystemErrorMap } from 'node:util';

/** An error in a user's words: the system's own get their plain description and the path. */
export function explainError(error: unknown): string {
  const { message, errno, path } = error as NodeJS.ErrnoException;
  const description = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  if (!description) return message ?? String(error);
  return `The system says "${description}"${path ? ` for ${path}` : ''}.`;
}

/** A file name may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

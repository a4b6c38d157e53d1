/**
 * File names that are not UTF-8, such as the Latin-1 ones of an old archive. Node turns their odd bytes into U+FFFD,
 * and then cannot find the file. Here each such byte is kept in the path as a lone surrogate, U+DC00 plus the byte.
 */
import { isUtf8 } from 'node:buffer';
import { type Dirent, existsSync, readdirSync, realpathSync } from 'node:fs';

const FIRST_ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
export const LOST_BYTE = '\ufffd';

/** What the functions of `node:fs` take for this path. */
export function systemPath(path: string): string | Buffer {
  if (!ESCAPED_BYTE.test(path)) return path;
  const isEscape = (index: number): boolean => index % 2 === 1;
  const pieces = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, index) =>
      isEscape(index) ? Buffer.of(piece.charCodeAt(0) - FIRST_ESCAPE) : Buffer.from(piece),
    ),
  );
}

function nameOf(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : FIRST_ESCAPE + byte)).join('');
}

export function realPath(path: string): string {
  const names = realpathSync.native(systemPath(path), 'latin1').split('/');
  return names.map((name) => nameOf(Buffer.from(name, 'latin1'))).join('/');
}

export function listFolder(folder: string): Dirent[] {
  const entries = readdirSync(Buffer.from(systemPath(folder)), { withFileTypes: true, encoding: 'buffer' });
  return entries.map((entry) => Object.assign(entry, { name: nameOf(entry.name) })) as unknown as Dirent[];
}

/** Finds the files that arguments stand for. The bytes of an argument are lost before the command gets it. */
export class ArgumentPaths {
  /** By folder, then by the name that Node would give. */
  readonly #oddNames = new Map<string, Map<string, string[]>>();

  /** The path itself, unless it has lost bytes. Throws if several files could be meant. */
  restore(path: string): string {
    if (!path.includes(LOST_BYTE) || existsSync(path)) return path;
    let folder = '';
    for (const name of path.split('/')) folder += `${name.includes(LOST_BYTE) ? this.#find(folder, name) : name}/`;
    return folder.slice(0, -1);
  }

  #find(folder: string, name: string): string {
    const candidates = this.#oddNamesIn(folder).get(name) ?? [name];
    if (candidates.length === 1) return candidates[0]!;
    throw new Error('Its name is not UTF-8, and several differ only there. Name the folder, or quote a pattern.');
  }

  #oddNamesIn(folder: string): Map<string, string[]> {
    const known = this.#oddNames.get(folder);
    if (known) return known;
    const names = new Map<string, string[]>();
    for (const { name } of listFolder(folder || '.')) {
      const lossy = systemPath(name).toString();
      if (!lossy.includes(LOST_BYTE)) continue;
      if (!names.has(lossy)) names.set(lossy, []);
      names.get(lossy)!.push(name);
    }
    this.#oddNames.set(folder, names);
    return names;
  }
}

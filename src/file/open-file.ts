import { describe, isA, refuseInput } from '../config/check.js';
import { MelstreamError } from '../errors.js';
import { openBlob } from './blob-file.js';
import { PagedFile } from './paged-file.js';
import { openUrl } from './served-file.js';

function resolveUrl(address: URL | string): URL {
  // An empty address would be the page's own.
  if (address === '') refuseInput("file is ''. If it is an element's src, set that first.");
  try {
    return new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (cause) {
    throw new MelstreamError('invalid-input', `file is ${describe(address)}, which is not a URL.`, { cause });
  }
}

export async function openFile(file: Blob | URL | string, lifetime: AbortSignal): Promise<PagedFile> {
  if (isA('Blob', file) || isA('File', file)) return new PagedFile(openBlob(file as Blob), lifetime);
  if (typeof file !== 'string' && !isA('URL', file)) {
    refuseInput(`file is ${describe(file)}. Pass a File, a Blob or a URL. For bytes, pass new Blob([bytes]).`);
  }
  return new PagedFile(await openUrl(resolveUrl(file as URL | string), lifetime), lifetime);
}

import { MelstreamError } from '../errors.js';
import type { RemoteFile } from './paged-file.js';

export function claimsMp3(name: string, mediaType: string | null): boolean {
  return /\.mp3$/i.test(name) || /^audio\/(mpeg|mp3)\b/.test(mediaType ?? '');
}

export function openBlob(blob: Blob, name = (blob as File).name ?? 'The file'): RemoteFile {
  return {
    name,
    size: blob.size,
    claimsMp3: claimsMp3(name, blob.type),
    async fetchBytes(start, end) {
      try {
        return new Uint8Array(await blob.slice(start, end).arrayBuffer());
      } catch (cause) {
        const message =
          'The file could not be read: it was changed, moved or locked after it was chosen. Choose it again.';
        throw new MelstreamError('invalid-input', message, { cause });
      }
    },
  };
}

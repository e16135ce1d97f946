import { closeSync, openSync, readSync } from "node:fs";
import { systemFault, UnreadableFile } from "./unreadable-file";

const KIB = 1024;
const MIB = 1024 * KIB;
const FIRST_CHUNK_BYTES = 2 * KIB;

export function readBytes(path: string, maxBytes: number): Buffer {
  let bytes: Buffer;
  try {
    bytes = readAtMost(path, maxBytes + 1);
  } catch (cause) {
    throw new UnreadableFile(path, systemFault(cause), { cause });
  }
  if (bytes.length > maxBytes) {
    throw new UnreadableFile(path, {
      problem: `It is larger than the limit of ${formatSize(maxBytes)}.`,
      fix: "Shorten it, or split it into several files.",
    });
  }
  return bytes;
}

// Counts what it reads instead of trusting the size on disk, which a pipe does not have.
function readAtMost(path: string, limitBytes: number): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    let total = 0;
    while (total < limitBytes) {
      const chunk = Buffer.allocUnsafe(Math.min(limitBytes - total, total === 0 ? FIRST_CHUNK_BYTES : 64 * KIB));
      const length = readSync(descriptor, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    return Buffer.concat(chunks, total);
  } finally {
    closeSync(descriptor);
  }
}

function formatSize(bytes: number): string {
  if (bytes % MIB === 0) return `${bytes / MIB} MiB`;
  return bytes % KIB === 0 ? `${bytes / KIB} KiB` : `${bytes} bytes`;
}

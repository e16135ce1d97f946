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
    let bytes = Buffer.allocUnsafe(Math.min(limitBytes, FIRST_CHUNK_BYTES));
    let total = 0;
    while (total < limitBytes) {
      if (total === bytes.length) bytes = Buffer.concat([bytes], Math.min(limitBytes, total * 4));
      const length = readSync(descriptor, bytes, total, bytes.length - total, null);
      if (length === 0) break;
      total += length;
    }
    return bytes.subarray(0, total);
  } finally {
    closeSync(descriptor);
  }
}

function formatSize(bytes: number): string {
  if (bytes % MIB === 0) return `${bytes / MIB} MiB`;
  return bytes % KIB === 0 ? `${bytes / KIB} KiB` : `${bytes} bytes`;
}

import { crc32 } from "node:zlib";

const FORMAT_VERSION = 20;
const UTF8_NAMES = 0x800;
const JANUARY_1980 = 0x21;

const u16 = (value: number): Buffer => Buffer.from([value & 0xff, value >>> 8]);
const u32 = (value: number): Buffer => Buffer.concat([u16(value & 0xffff), u16(value >>> 16)]);
const signature = (a: number, b: number): Buffer => Buffer.from([0x50, 0x4b, a, b]);

/** An uncompressed ZIP archive of text files: the form in which clients expect artifacts. */
export function zip(files: Readonly<Record<string, string>>): Buffer<ArrayBuffer> {
  const entries: Buffer[] = [];
  const index: Buffer[] = [];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const header = Buffer.concat([
      ...[FORMAT_VERSION, UTF8_NAMES, 0, 0, JANUARY_1980].map(u16),
      ...[crc32(data), data.length, data.length].map(u32),
      ...[name.length, 0].map(u16),
    ]);
    const entry = Buffer.concat([signature(3, 4), header, name, data]);
    entries.push(entry);
    index.push(Buffer.concat([signature(1, 2), u16(FORMAT_VERSION), header, Buffer.alloc(10), u32(offset), name]));
    offset += entry.length;
  }
  const directory = Buffer.concat(index);
  const counts = [0, 0, index.length, index.length].map(u16);
  return Buffer.concat([...entries, directory, signature(5, 6), ...counts, u32(directory.length), u32(offset), u16(0)]);
}

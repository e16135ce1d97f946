import { open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { AppError } from "@/lib/errors/app-error";

const GZIP_START = 0x1f8b;
/** Far above any stored row, and low enough that some other large file is refused before it fills the memory. */
const LONGEST_LINE = 64 * 1024 * 1024;

export const damaged = (file: string, why: string, cause?: unknown): AppError =>
  new AppError("bad_parameter", `${file} is not a whole Scopewright backup: ${why}. Nothing was changed.`, { cause });

/** Some browsers and archive tools unpack a file on the way, so it is read either way. */
async function textOf(file: string): Promise<Readable> {
  const handle = await open(file);
  const start = Buffer.alloc(2);
  await handle.read(start, 0, 2, 0).catch(async (cause: unknown) => {
    await handle.close();
    throw damaged(file, "it cannot be read as a file", cause);
  });
  const bytes = handle.createReadStream({ start: 0 });
  // A failure reaches the reader through the last stream.
  const text: Readable = start.readUInt16BE() === GZIP_START ? pipeline(bytes, createGunzip(), () => {}) : bytes;
  return text.setEncoding("utf8");
}

/** Each line of the file, parsed. */
export async function* readLines(file: string): AsyncGenerator<unknown> {
  const text = await textOf(file);
  let rest = "";
  let number = 0;
  function* parsed(lines: readonly string[]): Generator<unknown> {
    for (const line of lines) {
      number += 1;
      if (line.trim() !== "") yield JSON.parse(line.trim());
    }
  }
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const [first = "", ...others] = chunk.split("\n");
      const lines = [rest + first, ...others];
      rest = lines.pop() ?? "";
      if (rest.length > LONGEST_LINE) throw new RangeError("a line is too long");
      yield* parsed(lines);
    }
    yield* parsed([rest]);
  } catch (cause) {
    // A SyntaxError quotes the line, which may hold a password hash.
    if (cause instanceof SyntaxError) throw damaged(file, `line ${number} is not JSON`);
    throw damaged(file, cause instanceof Error ? cause.message : String(cause), cause);
  }
}

import { UnreadableFile } from "./unreadable-file";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const SNIFFED_BYTES = 4096;

/**
 * Decodes UTF-8 or UTF-16, with every line ending as `\n`. A legacy code page is refused, unless the caller names one:
 * that is safe only where every value that counts is ASCII.
 */
export function decodeText(
  path: string,
  bytes: Uint8Array,
  { otherwise }: { otherwise?: "windows-1252" } = {},
): string {
  const detected = detectEncoding(bytes);
  const isMarkedUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const encoding = otherwise && detected === "utf-8" && !isMarkedUtf8 && !isUtf8(bytes) ? otherwise : detected;
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    throw new UnreadableFile(path, {
      problem: `Line ${lineOf(lossy, "\uFFFD")} is not valid ${encoding.toUpperCase()}.`,
      fix: "Save the file as UTF-8.",
    });
  }
  if (text.includes("\0")) {
    throw new UnreadableFile(path, {
      problem: `Line ${lineOf(text, "\0")} has a zero byte, so this is not UTF-8 or UTF-16 text.`,
      fix: "Save the file as plain text in UTF-8.",
    });
  }
  return text.replace(/^\uFEFF+/, "").replace(/\r\n?/g, "\n");
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";

  // With no mark, UTF-16 shows in the zero half of each ASCII character. A stray zero is not enough.
  const head = bytes.subarray(0, SNIFFED_BYTES);
  if (!head.includes(0)) return "utf-8";
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) * 10 < head.length) return "utf-8";
  return odd > even ? "utf-16le" : "utf-16be";
}

function lineOf(text: string, character: string): number {
  return text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length;
}

import { parseYaml } from "@/lib/files/parse-yaml";
import { UnreadableFile } from "@/lib/files/unreadable-file";
import { Collector } from "./collector";
import { MAX_CHARACTERS, MAX_NEEDS_FILE_BYTES } from "./limits";
import { type NeedsFile, needsFileOf } from "./needs-file";
import { TextReader } from "./text-reader";
import type { Reading, Vocabulary } from "./types";

const NEEDS_FILE = /^calls:|^ {0,8}\{? {0,8}"calls": ?\[/m;

/** Without what an editor, a web page or a terminal adds unseen. */
const tidied = (text: string): string =>
  text
    .replace(/\r\n?/g, "\n")
    .replace(/[\uFEFF\u200B]/g, "")
    .replaceAll("\u00A0", " ")
    // biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours start with ESC
    .replace(/\u001B\[[\d;]{0,20}m/g, "");

const only = (text: string, problem: string): Reading => ({
  calls: [],
  unmatched: [{ line: 1, text, problem, count: 1 }],
});

/** Each call's `line` is its position in the list. */
export function readNeeds({ calls, ...tool }: NeedsFile, vocabulary: Vocabulary): Reading {
  const into = new Collector(vocabulary);
  for (const [i, { call, why }] of calls.entries()) new TextReader(into, tidied(call), { line: i + 1, why }).read();
  return { ...into.reading, tool };
}

function readNeedsText(text: string, vocabulary: Vocabulary): Reading {
  try {
    return readNeeds(needsFileOf("", parseYaml("", text)), vocabulary);
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return only("A needs file", `${error.fault.problem} ${error.fault.fix}`);
  }
}

/**
 * The calls in anything that a person may paste or drop, with no secret left in them, and a list of all that is no
 * call. It never throws, and takes time in proportion to the text.
 */
export function readCalls(written: string, vocabulary: Vocabulary): Reading {
  if (written.length > MAX_CHARACTERS) return only("All of it", "It is longer than the limit of 128 MiB.");
  const text = tidied(written);
  if (text.length <= MAX_NEEDS_FILE_BYTES && NEEDS_FILE.test(text)) return readNeedsText(text, vocabulary);
  const into = new Collector(vocabulary);
  new TextReader(into, text).read();
  return into.reading;
}

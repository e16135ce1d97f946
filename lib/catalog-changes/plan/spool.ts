import { appendFileSync, createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { AffectedToken } from "./count-tokens";

const ORDER = ["used", "loses", "gains"] as const;

// JSON allows these two in a string, and a line reader takes them for line ends.
const toLine = (token: AffectedToken): string =>
  `${JSON.stringify(token).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`)}\n`;

/** Keeps affected tokens on disk until the counts above them are known, and gives back the most urgent first. */
export class Spool {
  size = 0;

  constructor(private readonly folder: string) {}

  add(tokens: readonly AffectedToken[]): void {
    this.size += tokens.length;
    for (const urgency of ORDER) {
      const own = tokens.filter((token) => ORDER.find((key) => token[key].length > 0) === urgency);
      if (own.length > 0) appendFileSync(join(this.folder, urgency), own.map(toLine).join(""));
    }
  }

  /** Each as a line of JSON. */
  async *lines(): AsyncGenerator<string> {
    for (const path of ORDER.map((urgency) => join(this.folder, urgency)).filter(existsSync)) {
      const input = createReadStream(path);
      try {
        yield* createInterface({ input });
      } finally {
        input.destroy();
      }
    }
  }
}

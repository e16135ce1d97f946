export interface Command {
  readonly words: string[];
  /** A here-document. */
  input?: string;
}

export interface ShellLine {
  /** Those in `$(...)` too. */
  readonly commands: Command[];
  /** How much of the text it took. */
  readonly length: number;
}

const MAX_SUBSTITUTION_DEPTH = 3;
const ANSI_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
// A word processor curls quotes, and not always the right way round.
const CLOSERS: Readonly<Record<string, string>> = {
  "'": "'",
  '"': '"',
  "‘": "‘’'",
  "’": "‘’'",
  "“": '“”"',
  "”": '“”"',
};

class Unclosed extends Error {}

/** Splits as bash or PowerShell would. Variables stay as they are written. */
class Splitter {
  readonly commands: Command[] = [];
  at = 0;
  #command: Command = { words: [] };
  #word: string | null = null;
  #hereDocument?: { command: Command; end: string };

  constructor(
    readonly text: string,
    readonly escaper: "\\" | "`",
    readonly depth: number,
  ) {}

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  #add(text: string): void {
    this.#word = (this.#word ?? "") + text;
  }

  #endWord(): void {
    if (this.#word !== null) this.#command.words.push(this.#word);
    this.#word = null;
  }

  #endCommand(): void {
    this.#endWord();
    if (this.#command.words.length > 0) this.commands.push(this.#command);
    this.#command = { words: [] };
  }

  #upTo(open: string, close: string): string {
    const start = this.at;
    for (let level = 1; level > 0; this.at++) {
      if (this.at >= this.text.length) throw new Unclosed();
      level += Number(this.text[this.at] === open) - Number(this.text[this.at] === close);
    }
    return this.text.slice(start, this.at - 1);
  }

  #substitution(): void {
    const inner = new Splitter(this.#upTo("(", ")"), this.escaper, this.depth + 1);
    while (this.depth < MAX_SUBSTITUTION_DEPTH && inner.at < inner.text.length) inner.readLine();
    for (const command of inner.commands) this.commands.push(command);
    this.#add("<output>");
  }

  #ansiQuoted(): void {
    this.#add("");
    while (!this.#match(/'/y)) {
      const [whole, hex, escaped] = this.#match(/\\(?:(x[\da-f]{2}|u[\da-f]{4})|(.))|[^\\']+/isy) ?? [];
      if (whole === undefined) throw new Unclosed();
      if (hex) this.#add(String.fromCharCode(Number.parseInt(hex.slice(1), 16)));
      else this.#add(escaped ? (ANSI_ESCAPES[escaped] ?? escaped) : whole);
    }
  }

  #quoted(opener: string, closers: string): void {
    const isDouble = closers.includes('"');
    const isPowerShell = this.escaper === "`";
    this.#add("");
    for (;;) {
      const plain = this.#match(/[^'"‘’“”\\`$]+/y);
      if (plain) this.#add(plain[0]);
      if (isDouble && this.#match(/\$\(/y)) {
        this.#substitution();
        continue;
      }
      const [character, next = ""] = [this.text[this.at++], this.text[this.at]];
      if (character === undefined) throw new Unclosed();
      if (closers.includes(character)) {
        if (!isPowerShell || next !== character) return;
        this.#add(this.text[this.at++] ?? "");
      } else if (isDouble && character === this.escaper && (isPowerShell || '"\\$`\n'.includes(next))) {
        this.#add(next === "\n" ? "" : isPowerShell ? (ANSI_ESCAPES[next] ?? next) : next);
        this.at++;
      } else if (isDouble && character === "\\" && next === '"') {
        this.#add(this.text[this.at++] ?? "");
      } else this.#add("'\"".includes(opener) ? character : character.replace(/[“”]/, '"'));
    }
  }

  #readHereDocument(): void {
    if (!this.#hereDocument) return;
    const { command, end } = this.#hereDocument;
    this.#hereDocument = undefined;
    const lines: string[] = [];
    while (this.at < this.text.length) {
      const [line = ""] = this.#match(/[^\n]*\n?/y) ?? [];
      if (line.trim() === end) break;
      lines.push(line);
    }
    command.input = lines.join("");
  }

  /** Up to the first line break that is neither quoted nor escaped. */
  readLine(): void {
    const continuation = this.escaper === "`" ? /`[ \t]*\n(?:> )?/y : /\\[ \t]*\n(?:> )?/y;
    while (this.at < this.text.length && !this.#match(/\n/y)) {
      const character = this.text[this.at] ?? "";
      const startsWord = this.#word === null;
      const here = startsWord && this.#match(/<<-? ?['"]?(\w{1,40})['"]?/y);
      if (here) this.#hereDocument = { command: this.#command, end: here[1] ?? "" };
      else if (this.#match(continuation)) continue;
      // A command that was joined into one line keeps its backslashes.
      else if (this.#match(/[ \t]+/y) || (startsWord && this.#match(/\\ /y))) this.#endWord();
      else if (startsWord && this.#match(/#[^\n]*|\d?>>?(?:&\d| ?[^\s|;&]*)|< [^\s|;&]+/y)) continue;
      // People leave a query string unquoted, so a lone & inside a word stays in it.
      else if (this.#match(/[|;]|&&|&(?=\s|$)/y)) this.#endCommand();
      else if (this.#match(/\$\(/y) || (startsWord && this.#match(/\(/y))) this.#substitution();
      else if (startsWord && this.#match(/@\{/y)) this.#add(`@{${this.#upTo("{", "}")}}`);
      else if (this.#match(/\$'/y)) this.#ansiQuoted();
      else {
        this.at++;
        const closers = CLOSERS[character];
        if (closers) this.#quoted(character, closers);
        else this.#add(character === this.escaper ? (this.text[this.at++] ?? "") : character);
      }
    }
    this.#endCommand();
    this.#readHereDocument();
  }
}

/** In cmd, a caret escapes the next character. Before a line break, it joins the lines. */
function withoutCarets(text: string): { line: string; length: number } {
  const parts: string[] = [];
  const pattern = /\^[ \t]*\n\n?|\^(.)|[^^\n]+/sy;
  let length = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    parts.push(match[1] ?? (match[0].startsWith("^") ? "" : match[0]));
    length = pattern.lastIndex;
  }
  return { line: parts.join(""), length };
}

/** The first command line of the text, in whichever shell it was written for. Null when a quote is never closed. */
export function splitShellLine(text: string): ShellLine | null {
  const first = (text.split("\n", 1)[0] ?? "").trimEnd();
  const cmd = first.endsWith("^") || /\s\^"/.test(first) ? withoutCarets(text) : null;
  const isPowerShell = /\s`$|`"|\bInvoke-(?:Rest|Web)|\b(?:irm|iwr)\s/i.test(first);
  const splitter = new Splitter(cmd?.line ?? text, isPowerShell ? "`" : "\\", 0);
  try {
    splitter.readLine();
  } catch (error) {
    if (error instanceof Unclosed) return null;
    throw error;
  }
  return { commands: splitter.commands, length: Math.min(text.length, cmd?.length ?? splitter.at) };
}

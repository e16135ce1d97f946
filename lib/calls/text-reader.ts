import type { FragmentDefinitionNode, OperationDefinitionNode } from "graphql";
import { endOfBlock, opensBlock } from "./blocks";
import { type Collector, fragmentsIn, operationsIn } from "./collector";
import { requestsOf, runsClient } from "./commands";
import { readDenialText } from "./denials";
import { parseGraphql } from "./graphql";
import { readJson, unreadJson } from "./json";
import { firstOnLine, isTyped, readNamed, requestInLine } from "./lines";
import { isObject, type Json, parseJson } from "./params";
import { ScriptVariables } from "./script-variables";
import { splitShellLine } from "./shell-words";
import type { Origin, WrittenRequest } from "./types";

// A shell's prompt, or a list's bullet.
const PROMPT =
  /[ \t]*(?:(?:PS [^>\n]{0,200}>|[A-Z]:\\[^>\n]{0,200}>|\[?[\w.-]{1,40}@[^$#%\n]{1,200}[$#%](?= )|(?:[$%>❯➜*•-]|\d{1,3}[.)])(?= ))[ \t]*)?/y;
const COMMENT = /^(?:#|\/\/ |::|rem |```|~~~|---$|,$)/i;
const HEADER = /^(?:> )?[\w-]{1,60}: /;
const NO_BODY = ["error", "errors", "missing", "message", "log", "method", "request", "req"];
/** How often the text may be scanned over in search of brackets and quotes that never close. */
const SCANS = 8;

/** Reads free text, one piece after another. Each character is looked at a bounded number of times. */
export class TextReader {
  readonly #variables: ScriptVariables;
  // A fragment may follow the operation that uses it, and so may its variables.
  readonly #operations: { origin: Origin; node: OperationDefinitionNode; given: { variables: Json | null } }[] = [];
  readonly #fragments = new Map<string, FragmentDefinitionNode>();
  #awaiting: { variables: Json | null } | null = null;
  #at = 0;
  #line = 1;
  #lineEnd = -1;
  #nextCommand = -1;
  #scanAllowance: number;

  /** With `origin`, everything in the text is put down to that. */
  constructor(
    readonly into: Collector,
    readonly text: string,
    readonly origin?: Origin,
  ) {
    this.#variables = new ScriptVariables(into.repeats);
    this.#scanAllowance = text.length * SCANS;
  }

  read(): void {
    while (this.#at < this.text.length) {
      PROMPT.lastIndex = this.#at;
      this.#at += PROMPT.exec(this.text)?.[0].length ?? 0;
      if (this.#lineEnd < this.#at) this.#lineEnd = this.#endOfLine(this.#at);
      this.#moveTo(this.#piece(this.origin ?? { line: this.#line }, this.text.slice(this.#at, this.#lineEnd)));
    }
    for (const { origin, node, given } of this.#operations)
      this.into.operation(origin, node, this.#fragments, given.variables);
  }

  #endOfLine(from: number): number {
    const at = this.text.indexOf("\n", from);
    return at < 0 ? this.text.length : at;
  }

  #moveTo(end: number): void {
    for (; this.#at < end; this.#at++) if (this.text[this.#at] === "\n") this.#line++;
  }

  /** The start of the first later line that `stops`, or the end of the text. */
  #nextLineThat(stops: (line: string) => boolean): number {
    let at = this.#lineEnd + 1;
    while (at < this.text.length && !stops(this.text.slice(at, this.#endOfLine(at)))) at = this.#endOfLine(at) + 1;
    return Math.min(at, this.text.length);
  }

  /** Returns where the next piece starts. */
  #piece(origin: Origin, rest: string): number {
    const { into } = this;
    if (opensBlock(rest)) return this.#block(origin, rest);
    if (rest.startsWith(",")) return this.#at + 1;
    const first = firstOnLine(rest);
    const line = (first ?? rest).trim();
    const nextLine = first ? this.#at + first.length : this.#lineEnd + 1;
    if (line === "" || COMMENT.test(line) || (this.#awaiting && /^variables:?$/i.test(line))) return nextLine;
    this.#awaiting = null;
    if (!isTyped(line) && runsClient(line) && !/" \d{3} /.test(line)) return this.#command(origin, line);

    const request = requestInLine(this.#variables.fill(line), into.apis);
    if (request) {
      const hasHeaders = !first && / HTTP\/[\d.]+$/.test(line);
      return this.#request(origin, request, hasHeaders ? this.#nextLineThat((next) => !HEADER.test(next)) : nextLine);
    }
    if (!readNamed(into, origin, line) && !readDenialText(into, origin, line) && !this.#variables.learn(line))
      into.unread(origin, line);
    return nextLine;
  }

  /** JSON that follows a typed request is its body, unless it reads like a reply or a log entry. */
  #request(origin: Origin, request: WrittenRequest, next: number): number {
    const takesBody = !request.recorded && request.body === undefined && /^P/i.test(request.method);
    const end = takesBody && /^\s*\{\s*"/.test(this.text.slice(next, next + 50)) ? this.#endOfBlock(next) : null;
    const body = end === null ? undefined : this.text.slice(next, end);
    const json = body && parseJson(body);
    const isBody = end !== null && isObject(json) && !NO_BODY.some((key) => key in json);
    this.into.request(origin, isBody ? { ...request, body } : request);
    return isBody ? end : next;
  }

  #endOfBlock(start: number): number | null {
    const limit = this.#scanAllowance > 0 ? this.text.length : this.#lineEnd;
    const end = endOfBlock(this.text, start, limit);
    if (end === null) this.#scanAllowance -= Math.max(0, limit - start);
    return end;
  }

  /** A quote that is never closed must not swallow the commands after it. */
  #command(origin: Origin, line: string): number {
    if (this.#nextCommand <= this.#lineEnd) this.#nextCommand = this.#nextLineThat(runsClient);
    const limit = this.#scanAllowance > 0 ? this.#nextCommand : this.#lineEnd;
    const shell = splitShellLine(this.text.slice(this.#at, limit));
    if (!shell) this.#scanAllowance -= limit - this.#at;
    const clients = (shell?.commands ?? []).flatMap(
      ({ words, input }) =>
        requestsOf({ words: words.map((word) => this.#variables.fill(word)), input }, this.into.repeats) ?? [],
    );
    // `ID=$(curl ...)` makes ID unknown again.
    this.#variables.learn(line);
    for (const request of clients.flatMap(({ requests }) => requests)) this.into.request(origin, request);
    const problem = clients.find((client) => client.problem)?.problem;
    if (!shell) this.into.unread(origin, line, "A quote or bracket in this command is never closed.");
    else if (clients.length === 0) this.into.unread(origin, line);
    else if (problem) this.into.unread(origin, line, problem);
    return shell ? this.#at + Math.max(1, shell.length) : this.#lineEnd + 1;
  }

  #block(origin: Origin, rest: string): number {
    const end = this.#endOfBlock(this.#at);
    if (end === null) {
      this.into.unread(origin, rest, "A bracket that opens here is never closed.");
      return this.#lineEnd + 1;
    }
    const block = this.text.slice(this.#at, end);
    const json = /^(?:\[|\{\s*["}])/.test(block) ? (parseJson(block) ?? null) : undefined;
    if (json === undefined) this.#graphql(origin, block);
    else {
      if (json === null) this.into.problem(origin, "JSON …", "This is not valid JSON.");
      else if (!readJson(this.into, origin, json)) {
        if (this.#awaiting && isObject(json))
          this.#awaiting.variables = isObject(json.variables) ? json.variables : json;
        else unreadJson(this.into, origin);
      }
      this.#awaiting = null;
    }
    return end;
  }

  #graphql(origin: Origin, block: string): void {
    this.into.readingGraphql(origin, () => {
      const document = parseGraphql(block);
      this.#awaiting ??= { variables: null };
      const given = this.#awaiting;
      for (const [name, fragment] of fragmentsIn(document)) this.#fragments.set(name, fragment);
      for (const node of operationsIn(document)) this.#operations.push({ origin, node, given });
    });
  }
}

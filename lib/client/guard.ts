import type { Client } from "./client.js";
import { type HeaderSource, headerIn, tokenIn } from "./token-in.js";
import type { Question, Verdict } from "./types.js";
import { refused } from "./verdicts.js";

/** What a request needs: whatever an API in config/apis declares for it, a fixed question, or one made from the request. */
export type Needs<Args extends unknown[]> =
  { readonly api: string } | Question | ((...args: Args) => Question | Promise<Question>);

export interface GuardOptions<Args extends unknown[]> {
  /** The client's IP address, for tokens that are limited to addresses. Never read it from a header that a client can set. */
  readonly address?: (...args: Args) => string | undefined;
}

interface Call {
  readonly method: string;
  readonly path: string;
  readonly headers: HeaderSource;
  readonly address: string | undefined;
}

const OVERRIDES = [
  "x-http-method-override",
  "x-http-method",
  "x-method-override",
  "x-original-url",
  "x-rewrite-url",
  "sudo",
];

export function pathOf(url: string): string {
  const { pathname, search } = new URL(url);
  return pathname + search;
}

const isQuestion = (needs: Question | { readonly api: string }): needs is Question =>
  "permissions" in needs || "operation" in needs || "request" in needs;

/** A boundary comes from the request, so one that is absent or holds a NUL is the caller's mistake, not an outage. */
function namesNothing(question: Question): boolean {
  const boundary = "boundary" in question ? question.boundary : undefined;
  if (!boundary || boundary.type === "user" || boundary.type === "instance") return false;
  return !Object.entries(boundary).some(
    ([key, name]) =>
      key !== "type" && (typeof name === "string" ? name !== "" && !name.includes("\0") : Number.isSafeInteger(name)),
  );
}

/** What every framework's middleware does. */
export async function judge<Args extends unknown[]>(
  client: Client,
  needs: Needs<Args>,
  args: Args,
  { method, path, headers, address }: Call,
): Promise<Verdict> {
  const asked = typeof needs === "function" ? await needs(...args) : needs;
  const question = isQuestion(asked) ? asked : { ...asked, request: { method, path } };
  // Later middleware could honour the header, and run another operation than the one that was allowed.
  if ("request" in question && OVERRIDES.some((name) => headerIn(headers, name) !== undefined))
    return refused(
      403,
      "ambiguous_request",
      "A header that overrides the method, the path or the user is not accepted.",
    );
  if (namesNothing(question)) return refused(404, "not_found", "404 Not Found");
  const caller = { token: tokenIn(headers), address };
  const verdict = await client.check(caller, question);
  if (!verdict.allowed || !verdict.each_row) return verdict;
  const list = await client.boundaries(caller, verdict.each_row.type, verdict.each_row.permissions);
  return list.allowed ? { ...verdict, places: list.places } : list;
}

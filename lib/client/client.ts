import { sender } from "./transport.js";
import type { Caller, PermittedPlace, Question, Refused, Verdict } from "./types.js";
import { isRecord, readRefusal, readVerdict, UNAVAILABLE } from "./verdicts.js";

export interface ClientOptions {
  /** Where Scopewright runs, such as `http://127.0.0.1:3000`. */
  readonly url: string;
  /** For each HTTP request. Default: 2000. */
  readonly timeoutMs?: number;
  /** Told why no decision could be had. Default: `console.error`. */
  readonly onError?: (error: unknown) => void;
}

export type PlaceList = { readonly allowed: true; readonly places: readonly PermittedPlace[] } | Refused;

/** No method rejects: when no decision can be had, the answer is a refusal with the status 503. */
export interface Client {
  check(caller: Caller, question: Question): Promise<Verdict>;
  /** One verdict for each question, in order. */
  checkAll(caller: Caller, questions: readonly Question[]): Promise<Verdict[]>;
  /** Every project, or every group, where the token holds all of these raw permissions. */
  boundaries(caller: Caller, type: "project" | "group", permissions: readonly string[]): Promise<PlaceList>;
}

const PER_REQUEST = 100;

const logError = (error: unknown): void => console.error("Scopewright gave no decision:", error);

export function createClient({ url, timeoutMs = 2_000, onError = logError }: ClientOptions): Client {
  if (!URL.canParse(url) || !/^https?:\/\/[^?#@]+$/i.test(url))
    throw new TypeError("url must be Scopewright's address, such as http://127.0.0.1:3000");
  if (!Number.isInteger(timeoutMs) || timeoutMs < 1)
    throw new TypeError("timeoutMs must be a whole number of milliseconds, 1 or more");
  const send = sender(url.replace(/\/+$/, ""), timeoutMs);

  function failClosed(error: unknown): Refused {
    onError(error);
    return UNAVAILABLE;
  }

  async function check(caller: Caller, question: Question): Promise<Verdict> {
    const { status, headers, body } = await send(caller, "/check", question);
    return status === 200 ? readVerdict(body, headers) : readRefusal(body, status, headers);
  }

  async function checkBatch(caller: Caller, checks: readonly Question[]): Promise<Verdict[]> {
    const { status, headers, body } = await send(caller, "/check", { checks });
    if (status !== 200) return checks.map(() => readRefusal(body, status, headers));
    if (!isRecord(body) || !Array.isArray(body.results) || body.results.length !== checks.length)
      throw new Error("The reply does not hold one verdict for each question.");
    return body.results.map((result) => readVerdict(result, headers));
  }

  async function boundaries(caller: Caller, type: string, permissions: readonly string[]): Promise<PlaceList> {
    const places: PermittedPlace[] = [];
    for (let page = 1; ; page++) {
      const query = { type, permissions: permissions.join(), per_page: String(PER_REQUEST), page: String(page) };
      const { status, headers, body } = await send(caller, `/check/boundaries?${new URLSearchParams(query)}`);
      if (status !== 200) return readRefusal(body, status, headers);
      if (!Array.isArray(body)) throw new Error("The reply is not a list.");
      places.push(...body);
      if (!headers.get("x-next-page")) return { allowed: true, places };
    }
  }

  return {
    check: (caller, question) => check(caller, question).catch(failClosed),
    boundaries: (caller, type, permissions) => boundaries(caller, type, permissions).catch(failClosed),
    async checkAll(caller, questions) {
      const verdicts: Verdict[] = [];
      try {
        while (verdicts.length < questions.length)
          verdicts.push(...(await checkBatch(caller, questions.slice(verdicts.length, verdicts.length + PER_REQUEST))));
        return verdicts;
      } catch (error) {
        const refusal = failClosed(error);
        return questions.map(() => refusal);
      }
    },
  };
}

import type { Allowance } from "./allowance";
import type { Command } from "./shell-words";
import type { WrittenRequest } from "./types";

const CURL = /(?:^|[/\\`])curl(?:\.exe)?$/i;
const POWERSHELL = /(?:^|=)(?:Invoke-RestMethod|Invoke-WebRequest|irm|iwr)$/i;

/** Whether a line runs a program that makes calls. */
export const runsClient = (line: string): boolean =>
  /(?:^|[\s(`|;&=/\\])(?:curl(?:\.exe)?|Invoke-RestMethod|Invoke-WebRequest|irm|iwr)(?:\s|$)/i.test(line);

const SHORT_NAMES: Readonly<Record<string, string>> = {
  X: "request",
  d: "data",
  F: "form",
  G: "get",
  H: "header",
  I: "head",
  T: "upload-file",
  ":": "next",
};
const SHORT_WITH_VALUE = "AbcCdDeEFHKmoPQrtTuUwxXyYz";
// A value that was taken for an address would be listed, and some of these are secrets.
const LONG_WITH_VALUE =
  /^(?:request(?:-target)?|url(?:-query)?|data(?:-\w+)?|json|form(?:-string)?|header|upload-file|output(?:-dir)?|user(?:-agent)?|cookie(?:-jar)?|referer|oauth2-bearer|aws-sigv4|pass|(?:ca)?cert(?:-type)?|key(?:-type)?|capath|ciphers|config|connect-to|continue-at|dump-header|interface|limit-rate|max-\w+|netrc-file|(?:no|pre)?proxy|proxy-(?:user|header|pass|cacert|cert|key)|range|resolve|retry(?:-delay|-max-time)?|socks\w+(?:-hostname)?|stderr|trace(?:-ascii)?|tls(?:user|password)|unix-socket|variable|write-out|pinnedpubkey|etag-\w+|[\w-]+-timeout)$/;

type Option = readonly [name: string, value: string];

/** An address has the name `url`. */
function* curlOptions(words: readonly string[]): Generator<Option> {
  for (let i = 0; i < words.length; i++) {
    // A word processor makes a dash of a hyphen or two.
    const word = (words[i] ?? "").replace(/^[–—]-?(?=[a-z]{3})/, "--").replace(/^[–—]/, "-");
    const [, long, attached] = word.match(/^--([\w.-]+)(?:=(.*))?$/s) ?? [];
    if (long) yield [long, attached ?? (LONG_WITH_VALUE.test(long) ? (words[++i] ?? "") : "")];
    else if (word.startsWith("-")) {
      for (let at = 1; at < word.length; at++) {
        const letter = word[at] ?? "";
        const takesValue = SHORT_WITH_VALUE.includes(letter);
        yield [SHORT_NAMES[letter] ?? letter, takesValue ? word.slice(at + 1) || (words[++i] ?? "") : ""];
        if (takesValue) break;
      }
    } else if (word.includes("/")) yield ["url", word];
  }
}

function encodedPair(pair: string): string {
  const at = pair.indexOf("=");
  return at < 0 ? "" : new URLSearchParams([[pair.slice(0, at), pair.slice(at + 1)]]).toString();
}

const withQuery = (target: string, query: string): string =>
  query === "" ? target : `${target}${target.includes("?") ? "&" : "?"}${query}`;

/** Null when there is too much to repeat. */
function curlRequests(
  options: readonly Option[],
  readInput: () => string | null,
  repeats: Allowance,
): WrittenRequest[] | null {
  const all = (wanted: string): string[] => options.flatMap(([name, value]) => (name === wanted ? value : []));
  const has = (name: string): boolean => all(name).length > 0;
  const pieces = options.flatMap(([name, value]): (string | null)[] => {
    if (/^(?:data-urlencode|form|form-string)$/.test(name)) return [encodedPair(value)];
    if (!/^(?:data(?:-\w+)?|json)$/.test(name)) return [];
    if (value === "@-") return [readInput()];
    return [(value.startsWith("@") && name !== "data-raw") || /^(?:\$\{?\w+\}?|<output>)$/.test(value) ? null : value];
  });
  const data = pieces.includes(null) ? null : pieces.join("&");
  const sends = pieces.length > 0 && !has("get");
  const method = all("request").at(-1) ?? (has("head") ? "HEAD" : has("upload-file") ? "PUT" : sends ? "POST" : "GET");
  const query = [has("get") && data, ...all("url-query").map(encodedPair)].filter(Boolean).join("&");
  const sudo = all("header").some((header) => /^sudo\s*:/i.test(header));
  const urls = all("url");
  // Each further address repeats the rest of the request.
  const size = method.length + query.length + (sends ? (data?.length ?? 0) : 0);
  if (urls.length > 1 && !repeats.take((urls.length - 1) * size)) return null;
  return urls.map((url) => ({ method, target: withQuery(url, query), body: sends ? data : undefined, sudo }));
}

function powerShellRequests(words: readonly string[]): WrittenRequest[] {
  const after = (name: string): string | undefined => words.find((_, i) => words[i - 1]?.toLowerCase() === name);
  const target = after("-uri") ?? words.find((word) => /^(?:https?:\/\/|\$[\w:{}]+\/)/i.test(word));
  const body = after("-body");
  if (!target) return [];
  return [{ method: after("-method") ?? "GET", target, body: /^(?:[@$]|<output>)/.test(body ?? "") ? null : body }];
}

export interface Requests {
  readonly requests: readonly WrittenRequest[];
  /** Why there are none, or some are left out. */
  readonly problem?: string;
}

const TOO_MUCH = "This command sends its data to too many addresses to read. Give each address a command of its own.";

const found = (requests: readonly WrittenRequest[]): Requests =>
  requests.length > 0 ? { requests } : { requests, problem: "No address could be read in this command." };

/** Null for a command that is no client, such as `jq`. */
export function requestsOf({ words, input }: Command, repeats: Allowance): Requests | null {
  const at = words.findIndex((word) => CURL.test(word) || POWERSHELL.test(word));
  if (at < 0) return null;
  const rest = words.slice(at + 1);
  // In Windows PowerShell, `curl` is another name of Invoke-WebRequest.
  if (POWERSHELL.test(words[at] ?? "") || rest.some((word) => /^-(?:Uri|Method)$/.test(word)))
    return found(powerShellRequests(rest));
  const transfers: Option[][] = [[]];
  for (const option of curlOptions(rest)) {
    if (option[0] !== "next") transfers.at(-1)?.push(option);
    else if (transfers.at(-1)?.length) transfers.push([]);
  }
  // As in curl, the first `@-` takes all of standard input.
  const unread = [input ?? null];
  const readInput = (): string | null => (unread.length > 0 ? (unread.pop() ?? null) : "");
  const each = transfers.map((options) => curlRequests(options, readInput, repeats));
  const requests = each.flatMap((some) => some ?? []);
  return each.includes(null) ? { requests, problem: TOO_MUCH } : found(requests);
}

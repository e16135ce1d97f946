import { MAX_PATH_LENGTH } from "./limits";
import { asPlaceholder, withPlainVariables } from "./placeholders";
import { isTokenShaped } from "./redact";
import type { WrittenRequest } from "./types";

export interface Target {
  readonly path: string;
  readonly query: string;
  /** No base can be missing from it: `https://host/projects/1` is a page, and no call to `/api/v4/projects/1`. */
  readonly complete: boolean;
}

const SCHEME_AND_HOST = /^(?:https?:)?\/\/([^/]*)/i;
const BARE_HOST = /^(?:[^/]*[.:@][^/]*|localhost)(?=\/|$)/;
const VARIABLE_HOST = /^(?:\$\{\w+\}:?)+\d*/;

/** Drops the host, with any password in it. Null when this is no HTTP address. */
export function readTarget({ target, recorded }: WrittenRequest): Target | null {
  const queryAt = target.search(/[?#](?![^{}]{0,60}\})/);
  const before = queryAt < 0 ? target : target.slice(0, queryAt);
  const query = target[queryAt] === "?" ? (target.slice(queryAt + 1).split("#")[0] ?? "") : "";
  if (before.length > MAX_PATH_LENGTH || /^(?!https?:)[a-z][a-z+-]*:(?!\d)(?![^/]*@)/i.test(before)) return null;

  const written = recorded ? before : withPlainVariables(before).replace(/^\$\{\w+\}:\/\//, "//");
  const host = (written.match(SCHEME_AND_HOST) ?? written.match(VARIABLE_HOST) ?? written.match(BARE_HOST))?.[0] ?? "";
  const segments = written
    .slice(host.length)
    .replace(/^\//, "")
    .split("/")
    .map((segment) => (isTokenShaped(segment) ? ":hidden" : recorded ? segment : asPlaceholder(segment)));
  // As on its way to a server: dot segments resolved, and what a URL cannot hold escaped.
  const path = new URL(`http://host/${segments.join("/")}`).pathname;
  if (path.length > MAX_PATH_LENGTH) return null;
  return { path, query, complete: recorded === true || (host !== "" && !host.includes("${")) };
}

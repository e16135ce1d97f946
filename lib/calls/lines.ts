import type { Collector } from "./collector";
import { keptValue } from "./params";
import { withPlainVariables } from "./placeholders";
import type { Origin, WrittenRequest } from "./types";

const METHODS = "GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS";
const TYPED = new RegExp(`^(?:([\\w-]{1,60}):\\s+)?(${METHODS}):?\\s+(\\S+)(.*)$`, "is");
const BEFORE_ANOTHER = new RegExp(`^(?:${METHODS}) [^"]{1,2100}?\\s(?=(?:${METHODS}) /)`);
const LOGGED = new RegExp(`(?:^|[\\s"])(${METHODS})\\s{1,9}"?((?:/|https?://)[^\\s"]*)`);
const LOGFMT = [/\bmethod="?([A-Z]{3,7})\b/, /\b(?:path|uri|url)="?([^\s"]+)/] as const;
const ADDRESS = /^(?:https?:\/\/|\/(?!\*)|\$\{\w+\}\/|(?:[\w-]{1,63}[.:]){1,9}[\w-]{1,63}\/|api\/)\S*$/i;
const GIT = /^git (clone|fetch|pull|ls-remote|push) .{0,200}?(https?:\/\/\S{1,2000})/;
const NAMED = /^([\w-]{1,60}):\s+(\w{1,30})\s+([\w.:/-]{1,200})(?:\s+on\s+(\S+))?$/;

/** Only up to where a JSON body starts, whose braces are no variables. */
function withVariablesInAddress(line: string): string {
  const bodyAt = line.search(/\s\{\s*"/);
  return bodyAt < 0 ? withPlainVariables(line) : withPlainVariables(line.slice(0, bodyAt)) + line.slice(bodyAt);
}

export const isTyped = (line: string): boolean => TYPED.test(line);

/** Of `GET /a, POST /b`, the first. */
export const firstOnLine = (line: string): string | undefined => line.match(BEFORE_ANOTHER)?.[0];

const unquoted = (text: string): string => text.replace(/^["'`“‘]|["'`”’]?[,;]?$/g, "");

/** `METHOD /path`, with a body or not; an address alone; a git command; or a line of an access log. */
export function requestInLine(written: string, apis: ReadonlySet<string | null>): WrittenRequest | null {
  const line = withVariablesInAddress(written.startsWith("`") ? written.replaceAll("`", "") : written);
  const [, api, method, target, rest = ""] = line.match(TYPED) ?? [];
  // "Get the jobs" is a sentence.
  if (method && target && (!api || apis.has(api)) && (target.includes("/") || method === method.toUpperCase())) {
    const body = rest.trim();
    return { api, method, target: unquoted(target), body: /^(?:\{|[\w[\]]+=)/.test(body) ? body : undefined };
  }
  const [, gitCommand, repository] = line.match(GIT) ?? [];
  if (repository) {
    const service = gitCommand === "push" ? "git-receive-pack" : "git-upload-pack";
    return {
      method: "GET",
      target: `${unquoted(repository).replace(/(?:\.git)?\/?$/, ".git")}/info/refs?service=${service}`,
    };
  }
  if (ADDRESS.test(unquoted(line))) return { method: "GET", target: unquoted(line) };
  const [, loggedMethod = written.match(LOGFMT[0])?.[1], logged = written.match(LOGFMT[1])?.[1]] =
    written.match(LOGGED) ?? [];
  return loggedMethod && logged ? { method: loggedMethod, target: logged, recorded: true } : null;
}

/** `tracker: mutation IssueClose on acme/api` */
export function readNamed(into: Collector, origin: Origin, line: string): boolean {
  const [, api, operation, name, place] = line.match(NAMED) ?? [];
  if (!api) return false;
  const named = into.vocabulary.named.find(
    (each) => each.api === api && each.operation === operation && each.name === name,
  );
  if (named) into.call(origin, { kind: "named", ...named, place: place ? String(keptValue(place)) : null });
  return named !== undefined;
}

import type { Collector } from "./collector";
import { readDenial } from "./denials";
import { isObject, type Json } from "./params";
import type { Origin, WrittenRequest } from "./types";

// As nginx, Caddy, Traefik, Envoy, pino, GitLab and Google Cloud name them.
const METHOD_KEYS = ["method", "request_method", "http_method", "requestMethod", "RequestMethod", "verb"];
const TARGET_KEYS = ["request_uri", "uri", "url", "requestUrl", "RequestPath", "path", "request_path"];
const NESTS = ["request", "req", "httpRequest", "http"];

const firstText = (record: Json, keys: readonly string[]): string | undefined =>
  keys.map((key) => record[key]).find((value) => typeof value === "string");

const objectsIn = (list: unknown): Json[] => (Array.isArray(list) ? list.filter(isObject) : []);

/** Of a HAR entry, which has either the text or its fields. */
function bodyOf({ postData }: Json): string | undefined {
  if (!isObject(postData)) return undefined;
  const fields = objectsIn(postData.params).flatMap(({ name, value }) =>
    typeof name === "string" && typeof value === "string" ? [[name, value]] : [],
  );
  const text = firstText(postData, ["text"]);
  return text && !text.startsWith("--") ? text : new URLSearchParams(fields).toString();
}

function loggedRequest(record: Json): WrittenRequest | null {
  for (const each of [record, ...NESTS.map((key) => record[key]).filter(isObject)]) {
    const [, lineMethod, lineTarget] = firstText(each, ["request"])?.match(/^([A-Z]{3,7}) (\S+)/) ?? [];
    const method = lineMethod ?? firstText(each, METHOD_KEYS);
    const target = lineTarget ?? firstText(each, TARGET_KEYS);
    const query = target?.includes("?") ? undefined : firstText(each, ["args", "query_string"]);
    const sudo = objectsIn(each.headers).some(({ name }) => typeof name === "string" && /^sudo$/i.test(name));
    if (method && target)
      return { method, target: query ? `${target}?${query}` : target, body: bodyOf(each), recorded: true, sudo };
  }
  return null;
}

function readRecord(into: Collector, origin: Origin, record: Json): boolean {
  const request = loggedRequest(record);
  if (request) into.request(origin, request);
  else if (typeof record.query === "string" && record.query.includes("{")) into.graphqlBody(origin, record);
  else return readDenial(into, origin, record);
  return true;
}

const NO_CALL = "This JSON is no HAR file, log entry, GraphQL request or denial.";

export const unreadJson = (into: Collector, origin: Origin): void => into.problem(origin, "JSON …", NO_CALL);

/** A HAR file, a log entry, a GraphQL request, a denial, or a list of these. False for any other value. */
export function readJson(into: Collector, origin: Origin, value: unknown): boolean {
  const har = isObject(value) && isObject(value.log) ? value.log.entries : undefined;
  const list = har ?? value;
  if (!Array.isArray(list)) return isObject(value) && readRecord(into, origin, value);
  if (list.length === 0) into.problem(origin, har ? "A HAR file" : "JSON …", "It holds no requests.");
  for (const [i, entry] of list.entries()) {
    const at = har ? { ...origin, line: i + 1 } : origin;
    if (!isObject(entry) || !readRecord(into, at, entry)) unreadJson(into, at);
  }
  return true;
}

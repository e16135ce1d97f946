import type { Command } from "commander";
import { type TokenCheck, tokenCheckSchema } from "@/lib/api/calls/token-check";
import { MAX_NEEDS_FILE_BYTES } from "@/lib/calls/limits";
import { needsFileOf } from "@/lib/calls/needs-file";
import { isObject, parseJson } from "@/lib/calls/params";
import { AppError } from "@/lib/errors/app-error";
import { readYamlFile } from "@/lib/files/read-yaml";
import { reportOf } from "./token-check-report";

interface Options {
  readonly needs: string;
  readonly url: string;
  readonly place?: readonly string[];
  readonly strict?: boolean;
  readonly json?: boolean;
}

const TIMEOUT_SECONDS = 30;

const refuse = (why: string, cause?: unknown): AppError => new AppError("bad_setup", why, { cause });

function tokenFromEnvironment(): string {
  const token = process.env.SCOPEWRIGHT_TOKEN?.trim();
  if (!token) throw refuse("Set SCOPEWRIGHT_TOKEN to the token that is to be checked.");
  // The error for a bad header would quote it.
  if (!/^[\w-]+$/.test(token)) throw refuse("SCOPEWRIGHT_TOKEN holds characters that no token has. Check its quotes.");
  return token;
}

/** People give the server's address with or without the API's base. */
function endpointAt(url: string): URL {
  const given = URL.canParse(url) ? new URL(url) : null;
  if (!given || !/^https?:$/.test(given.protocol) || given.username || given.password)
    throw refuse("--url must be the server's address, such as https://tokens.example.com, with no password in it.");
  const endpoint = new URL(given.origin);
  endpoint.pathname = `${given.pathname.replace(/(?:\/api(?:\/v\d|\/graphql)?)?\/*$/, "")}/api/v1/check/needs`;
  return endpoint;
}

function picksOf(given: readonly string[]): Record<string, string[]> {
  const picks = new Map<string, string[]>();
  for (const each of given) {
    const [, name, place] = each.match(/^:?(\w+)=(.+)$/) ?? [];
    if (!name || !place) throw refuse("--place takes NAME=PATH, such as project=acme/api.");
    picks.set(name, [...(picks.get(name) ?? []), place]);
  }
  return Object.fromEntries(picks);
}

async function ask(endpoint: URL, token: string, body: object): Promise<TokenCheck> {
  const { origin } = endpoint;
  const { status, text } = await fetch(endpoint, {
    method: "POST",
    headers: { "PRIVATE-TOKEN": token, "Content-Type": "application/json" },
    body: JSON.stringify(body),
    // A redirect would carry the token to wherever it points.
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
  })
    .then(async (response) => ({ status: response.status, text: await response.text() }))
    .catch((error: Error) => {
      const code = isObject(error.cause) ? (error.cause.code ?? error.cause.message) : undefined;
      throw refuse(
        `${origin} did not answer (${code ?? `nothing in ${TIMEOUT_SECONDS} seconds`}). Check --url.`,
        error,
      );
    });
  if (status >= 300 && status < 400)
    throw refuse(`${origin} answered with a redirect, which is not followed with a token. Give the final address.`);
  const reply = parseJson(text);
  const check = tokenCheckSchema.safeParse(reply);
  if (status === 200 && check.success) return check.data;
  if (!isObject(reply) || status === 200 || (status === 404 && !reply.field))
    throw refuse(`${origin} answered ${status}, and not as a Scopewright that has this check would. Check --url.`);
  const said = reply.detail ?? reply.error_description ?? reply.message ?? reply.error;
  throw refuse(`The server refused${reply.reason ? ` (${reply.reason})` : ""}: ${said}`.replaceAll(token, "[token]"));
}

export function addTokenCheck(token: Command): void {
  token
    .command("check")
    .description("say what the token in SCOPEWRIGHT_TOKEN lacks for a needs file, and what it holds in excess")
    .requiredOption("--needs <file>", "a YAML file that lists the calls")
    .requiredOption("--url <url>", "the server's address")
    .option("--place <name=path>", "what a placeholder stands for; may repeat", (each, all: string[] = []) => [
      ...all,
      each,
    ])
    .option("--strict", "fail on excess too")
    .option("--json", "print the server's answer")
    .action(async ({ needs: path, url, place = [], strict, json }: Options) => {
      const needs = needsFileOf(path, readYamlFile(path, { maxBytes: MAX_NEEDS_FILE_BYTES }));
      const body = { calls: needs.calls.map(({ call }) => call), places: picksOf(place) };
      const check = await ask(endpointAt(url), tokenFromEnvironment(), body);
      console.log(json ? JSON.stringify(check, null, 2) : reportOf(check, needs));
      if (!check.sufficient) throw refuse("The token does not pass every call.");
      if (strict && check.excess.length > 0) throw refuse("The token holds more than the calls need.");
    });
}

import { createHmac, randomBytes } from "node:crypto";
import { parse, serialize } from "hono/utils/cookie";
import { localPath } from "@/lib/directory/local-path";
import type { Flow } from "@/lib/directory/oidc-client";

const FLOW_SECONDS = 10 * 60;
const LONGEST_NEXT = 1200;

const isSecure = (origin: string): boolean => origin.startsWith("https:");
// The prefix keeps a sibling host from planting a sign-in of its own.
const nameAt = (origin: string): string => `${isSecure(origin) ? "__Host-" : ""}scopewright.sso`;

const cookie = (origin: string, value: string, maxAge: number): string =>
  serialize(nameAt(origin), value, { path: "/", httpOnly: true, sameSite: "Lax", secure: isSecure(origin), maxAge });

/** All of a flow's values follow from one secret in the browser's cookie, so a stranger's visit stores nothing here. */
function flowOf(origin: string, secret: string): Flow {
  const derived = (purpose: string): string => createHmac("sha256", secret).update(purpose).digest("base64url");
  return {
    redirectUri: `${origin}/api/v1/sso/callback`,
    state: derived("state"),
    nonce: derived("nonce"),
    codeVerifier: derived("verifier"),
  };
}

export function beginFlow(origin: string, next: string): { flow: Flow; setCookie: string } {
  const secret = randomBytes(32).toString("hex");
  // A browser drops a cookie past 4 KiB, and the sign-in with it.
  const kept = next.length > LONGEST_NEXT ? "" : next;
  return { flow: flowOf(origin, secret), setCookie: cookie(origin, secret + kept, FLOW_SECONDS) };
}

export function resumeFlow(origin: string, headers: Headers): { flow: Flow; next: string } | null {
  const value = parse(headers.get("cookie") ?? "")[nameAt(origin)];
  const [, secret, next = ""] = value?.match(/^([0-9a-f]{64})(.*)$/) ?? [];
  return secret ? { flow: flowOf(origin, secret), next: localPath(next) } : null;
}

export const endFlow = (origin: string): string => cookie(origin, "", 0);

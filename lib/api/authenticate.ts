import type { User } from "@/lib/db/schema/directory";
import { AppError, unavailable } from "@/lib/errors/app-error";
import type { Caller } from "@/lib/policy/types";
import { isWellFormed } from "@/lib/tokens/secret";
import { verifySecret } from "@/lib/tokens/verify";
import type { RawParams } from "./authorization";
import type { Services } from "./services";

export const SECRET_PARAMS = ["private_token", "access_token"];

/** Git sends a token as its password. Any other password is for a proxy in front of us. */
function basicPassword(headers: Pick<Headers, "get">): string | undefined {
  const encoded = headers.get("authorization")?.match(/^basic\s+(\S+)$/i)?.[1];
  const password =
    encoded &&
    Buffer.from(encoded, "base64")
      .toString()
      .replace(/^[^:]*:/, "")
      .trim();
  return password && isWellFormed(password) ? password : undefined;
}

/** A short cut for the usual case: one word, in one of the two headers. */
function onlyOneOf(privateToken: string | null, authorization: string | null): string | undefined {
  if (authorization === null) return privateToken?.match(/^[\w-]+$/)?.[0];
  return privateToken === null ? authorization.match(/^Bearer ([\w-]+)$/)?.[1] : undefined;
}

/** The one secret that a request carries, wherever it carries it. An empty one counts, and is malformed. */
export function presentedSecret(
  headers: Pick<Headers, "get">,
  query?: URLSearchParams,
  body?: RawParams,
): string | undefined {
  const usual = !query && !body && onlyOneOf(headers.get("private-token"), headers.get("authorization"));
  if (usual) return usual;
  const offered = [
    headers.get("private-token"),
    headers.get("authorization")?.match(/^bearer(?:\s+|$)(.*)$/i)?.[1],
    basicPassword(headers),
    ...SECRET_PARAMS.flatMap((name) => [...(query?.getAll(name) ?? []), body?.[name]]),
  ].filter((value) => value !== null && value !== undefined);
  // Repeated headers arrive joined by commas.
  const secrets = new Set(
    offered.flatMap((value) => (typeof value === "string" ? value : "").split(",")).map((secret) => secret.trim()),
  );
  if (secrets.size > 1) secrets.delete("");
  if (secrets.size > 1) throw new AppError("bad_request", "The request carries two different tokens; send one");
  return [...secrets][0];
}

/** A token, even a bad one, always stands alone: the browser's session never makes up for it. */
export async function authenticate(
  services: Services,
  secret: string | undefined,
  headers: Headers,
  address: string | null,
  now: Date,
): Promise<Caller<User>> {
  if (secret !== undefined) return verifySecret(services, secret, address, now);
  const user = await services.sessions.userOf(headers).catch((cause: unknown) => {
    throw unavailable("The session could not be checked.", cause);
  });
  // A blocked user's cookie counts for nothing, so that someone else can sign in from that browser.
  return user && !user.blocked ? { kind: "session", user } : { kind: "anonymous" };
}

/**
 * CSRF protection. A browser names the page's origin on every request that can change something, and a page
 * cannot forge it. With a session it must be ours. Without one (sign-in, set-up) it must not be another's.
 */
export function assertSameOrigin(request: Request, caller: Caller, ownOrigins: readonly string[]): void {
  if (request.method === "GET" || request.method === "HEAD") return;
  const origin = request.headers.get("origin");
  if (origin === null ? caller.kind !== "session" : ownOrigins.includes(origin)) return;
  throw new AppError(
    "forbidden",
    "This request did not come from one of this server's pages. Behind a proxy, set SCOPEWRIGHT_PUBLIC_URL to the address that people use.",
    { reason: "cross_origin" },
  );
}

import { presentedSecret } from "@/lib/api/authenticate";
import { clientAddress } from "@/lib/api/client-address";
import { decisionCounter } from "@/lib/api/count-decisions";
import { routeName } from "@/lib/api/route";
import type { Services } from "@/lib/api/services";
import { tokenExpiry } from "@/lib/api/token-expiry";
import { credentialDenial } from "@/lib/policy/decide";
import { maskSecrets } from "@/lib/tokens/mask-secrets";
import { verifySecret } from "@/lib/tokens/verify";
import { answerCheck, answerUnusable, checkRoute } from "./check";
import { type CheckBody, checkBody } from "./check-body";
import type { ProxyCall } from "./forward-auth";
import type { Asking } from "./judge";
import type { ProxyReply } from "./proxy-reply";

export const CHECK = routeName(checkRoute);

/** ASCII with no escapes, so that no string in it can hide a NUL, a broken character or a secret. */
const PLAIN_TEXT = /^[\t\n\r -[\]-~]*$/;

export interface PlainCheck {
  readonly secret: string;
  readonly body: CheckBody;
}

/**
 * A check as services send it: a token in a header, and a well-formed question in JSON. For such a call the pipeline's
 * other steps do nothing, so it can skip them. Null for any other, which the pipeline then answers or refuses.
 */
export function plainCheck(headers: ProxyCall["headers"], text: string): PlainCheck | null {
  if (headers.sudo !== undefined || !headers["content-type"]?.startsWith("application/json")) return null;
  if (!PLAIN_TEXT.test(text) || maskSecrets(text) !== text) return null;
  try {
    const secret = presentedSecret({ get: (name) => headers[name] ?? null });
    const body = checkBody.safeParse(JSON.parse(text)).data;
    return secret !== undefined && body ? { secret, body } : null;
  } catch {
    return null;
  }
}

/** `replyHeaders` go with the reply even if this throws. */
export async function answerPlainCheck(
  services: Services,
  { secret, body }: PlainCheck,
  { headers, socketAddress, origin, trace }: ProxyCall,
  replyHeaders: Record<string, string>,
): Promise<ProxyReply> {
  const { db, access, catalog, settings } = services;
  const now = services.clock();
  const address = clientAddress(socketAddress, headers["x-forwarded-for"] ?? null, settings.trustedProxies);
  const caller = await verifySecret(services, secret, address, now);
  const counter = decisionCounter(services.decisions, caller, CHECK, now);
  const asking: Asking = { db, access, catalog, caller, now, origin, counter, trace };
  const dead = credentialDenial(caller, now);
  if (trace && caller.kind === "token") {
    trace.tokenId = caller.token.id;
    trace.userId = caller.user.id;
  }
  const expiry = tokenExpiry(caller, dead);
  if (expiry) replyHeaders["X-Token-Expires-At"] = expiry;
  try {
    if (dead) return answerUnusable(asking, body);
    counter.admit();
    const verdict = await answerCheck(asking, body);
    return { status: 200, headers: { "Content-Type": "application/json" }, body: JSON.stringify(verdict) };
  } finally {
    counter.finish();
  }
}

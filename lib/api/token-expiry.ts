import type { Caller, Denial } from "@/lib/policy/types";

/** For the header X-Token-Expires-At, which a token that is refused for anything but its rate does not get. */
export const tokenExpiry = (caller: Caller, dead: Denial | null): string | undefined =>
  caller.kind === "token" && (!dead || dead.reason === "rate_limited")
    ? caller.token.expiresAt.toISOString().replace(".000Z", "Z")
    : undefined;

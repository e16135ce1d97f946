import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { assertMayActAsBot } from "@/lib/directory/bots";
import { AppError } from "@/lib/errors/app-error";
import { escalation, type Requester } from "./escalation";
import { stateOf, type Token } from "./token";

/** Nothing brings a token back that has ended. */
export function assertAlive(token: Token, now: Date): void {
  if (token.revokedAt) throw new AppError("bad_request", "Token already revoked", { reason: "already_revoked" });
  if (stateOf(token, now) === "expired")
    throw new AppError("bad_request", "Token already expired", { reason: "already_expired" });
}

/** Before someone is given another token's secret, or makes it stronger. */
export async function assertMayWield(
  tx: Database,
  catalog: Catalog,
  requester: Requester,
  token: Token,
): Promise<void> {
  if (requester === "command_line" || !("user" in requester)) return;
  if (requester.user.botPlaceId !== null)
    throw escalation("A group or project token cannot rotate or widen other tokens.");
  if (token.bot) await assertMayActAsBot(tx, catalog, requester.user, token.bot);
}

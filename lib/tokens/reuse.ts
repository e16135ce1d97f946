import { setTimeout as sleep } from "node:timers/promises";
import type { Actor } from "@/lib/governance/audit";
import { credentialDenial } from "@/lib/policy/decide";
import type { TokenCaller } from "@/lib/policy/types";
import { type RetryProof, secretOnRetry } from "./retry";
import { revokeWithSuccessors } from "./revoke";
import type { Issued, TokenServices } from "./store";
import { factsOf, findToken, msUntilSettled } from "./token";

/** What a call to rotate comes to when its own secret has been rotated out. */
export type Reuse = { readonly retried: Issued } | { readonly refused: TokenCaller };

/**
 * Only one party should ever have rotated with a secret, so a second call means that two hold it, and nobody can tell
 * which is the thief: every successor is revoked. A retry, and the loser of a race, are not that.
 * Null when the caller's secret has not been rotated out.
 */
export async function answerReuse(
  { db, settings }: TokenServices,
  caller: TokenCaller,
  retry: RetryProof | undefined,
  actor: Actor,
): Promise<Reuse | null> {
  if (!caller.token.revoked && !caller.token.successor) return null;
  const successor = await findToken(db, (await findToken(db, caller.token.id))?.successorId);
  if (!successor) return null;

  const secret = secretOnRetry(settings.tokenPrefix, successor, retry, actor.now);
  const unsettledMs = msUntilSettled(successor, actor.now);
  if (secret) {
    await sleep(unsettledMs);
    const asSuccessor = { ...caller, token: factsOf(successor, actor.now) };
    return credentialDenial(asSuccessor, actor.now)
      ? { refused: asSuccessor }
      : { retried: { token: successor, secret } };
  }
  const lostRace = unsettledMs > 0;
  if (!lostRace) await revokeWithSuccessors(db, caller.token.id, actor, "reuse");
  return { refused: { ...caller, token: { ...caller.token, revoked: true } } };
}

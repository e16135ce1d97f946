import type { Actor } from "@/lib/governance/audit";
import { credentialDenial } from "@/lib/policy/decide";
import type { TokenCaller } from "@/lib/policy/types";
import { type RetryProof, secretOnRetry } from "./retry";
import { revokeWithSuccessors } from "./revoke";
import { countRival, holdUntilSettled } from "./settle";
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
  const isUnsettled = msUntilSettled(successor, actor.now) > 0;
  if (secret) {
    if (isUnsettled) await holdUntilSettled(db, successor.id, actor.now, performance.now());
    const asSuccessor = { ...caller, token: factsOf(successor, actor.now) };
    return credentialDenial(asSuccessor, actor.now)
      ? { refused: asSuccessor }
      : { retried: { token: successor, secret } };
  }
  if (isUnsettled) await countRival(db, successor.id);
  else await revokeWithSuccessors(db, caller.token.id, actor, "reuse");
  return { refused: { ...caller, token: { ...caller.token, revoked: true } } };
}

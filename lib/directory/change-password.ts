import { hashPassword, verifyPassword } from "better-auth/crypto";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { AppError } from "@/lib/errors/app-error";
import { badField, wrongState } from "@/lib/errors/refusals";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { lockDirectory } from "./lock";
import { passwordHashOf, storePasswordHash } from "./passwords";
import { countAttempt, forgiveAttempt } from "./sign-in-throttle";

/**
 * Ends every session of the user, and returns the new hash. Wrong guesses share the sign-in allowance, so that this is
 * no second way to guess.
 */
export async function changePassword(
  db: Database,
  user: User,
  { current, wanted }: { readonly current: string; readonly wanted: string },
  actor: Actor,
): Promise<string> {
  const hash = await passwordHashOf(db, user.id);
  if (!hash) throw wrongState("You have no password to change. An admin can give you a link to set one");
  const attempt = { account: user.email, address: actor.address };
  await countAttempt(db, attempt, actor.now);
  if (!(await verifyPassword({ hash, password: current })))
    throw new AppError("bad_parameter", "That is not your current password.", { field: "current_password" });
  await forgiveAttempt(db, attempt);
  if (wanted === current) throw badField("password", "must differ from the current one");

  const newHash = await hashPassword(wanted);
  await db.transaction(async (tx) => {
    await lockDirectory(tx);
    // Whoever knew the old password must not undo a reset that has just shut them out.
    if ((await passwordHashOf(tx, user.id)) !== hash)
      throw new AppError("conflict", "Your password has just been changed elsewhere. Sign in again.");
    await storePasswordHash(tx, user.id, newHash);
    await recordAudit(tx, actor, [{ action: "user.password_changed", targetType: "user", targetId: user.id }]);
  });
  return newHash;
}

import type { User } from "@/lib/db/schema/directory";
import { findUserById, findUserByLogin } from "@/lib/directory/users";
import { AppError } from "@/lib/errors/app-error";
import { isStorable } from "@/lib/errors/parse";
import { grantsOf, unlocks } from "@/lib/policy/scopes";
import type { Caller } from "@/lib/policy/types";
import { Denied } from "./denials";
import type { Services } from "./services";

/** The caller as the user whom `Sudo` names. The token's own scopes and limits still apply. */
export async function afterSudo(
  { db, catalog }: Services,
  caller: Caller<User>,
  named: unknown,
): Promise<Caller<User>> {
  if (named === undefined || named === null) return caller;
  const refuse = (why: string): AppError =>
    new AppError("forbidden", `403 Forbidden - ${why}`, { reason: "role_too_low" });
  if (!("user" in caller)) throw new Denied({ allowed: false, reason: "unknown_token", lacking: [] }, caller, null);
  if (!caller.user.admin) throw refuse("Must be admin to use sudo");
  if (caller.kind !== "token") throw refuse("Must be authenticated using a token to use sudo");
  if (!grantsOf(caller.token).every((grant) => unlocks(catalog, grant, "sudo")))
    throw new Denied({ allowed: false, reason: "missing_permission", lacking: [] }, caller, null);

  const who = typeof named === "string" || typeof named === "number" ? String(named).trim() : "";
  const user = isStorable(who) && ((await findUserById(db, who)) ?? (await findUserByLogin(db, who)));
  if (!user)
    throw new AppError("not_found", `404 User with ID or username '${who.slice(0, 100)}' Not Found`, { field: "sudo" });
  return { ...caller, user, sudoBy: caller.user };
}

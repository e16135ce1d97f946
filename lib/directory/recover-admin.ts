import { z } from "zod";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { AppError } from "@/lib/errors/app-error";
import { parseInput } from "@/lib/errors/parse";
import type { Actor } from "@/lib/governance/audit";
import { usernameSchema } from "./directory-file";
import { lockDirectory } from "./lock";
import { createUser, updateUser } from "./manage-users";
import { issuePasswordLink, type PasswordLink } from "./password-links";
import { clearAttempts } from "./sign-in-throttle";
import { findUserByLogin } from "./users";

/** The way back for whoever runs the server: an active admin who is not throttled, and a link to set their password. */
export function recoverAdmin(
  db: Database,
  login: string,
  { create = false }: { readonly create?: boolean },
  actor: Actor,
): Promise<{ user: User; link: PasswordLink }> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const stored = await findUserByLogin(tx, login);
    if (stored?.botPlaceId) throw new AppError("unprocessable", `${login} is a token's bot, which cannot be an admin.`);
    if (!stored && !create)
      throw new AppError("not_found", `There is no user "${login}". Add --create to make a new admin of that name.`);
    const user = stored
      ? await updateUser(tx, stored.id, { admin: true, blocked: false }, actor)
      : await createUser(
          tx,
          { ...parseInput(z.object({ username: usernameSchema }), { username: login }), admin: true },
          actor,
        );
    await clearAttempts(tx, user);
    return { user, link: await issuePasswordLink(tx, user.id, actor) };
  });
}

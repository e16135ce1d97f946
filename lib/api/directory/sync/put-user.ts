import { eq } from "drizzle-orm";
import type { z } from "zod";
import { liveTokens } from "@/lib/api/directory/live-tokens";
import { refuseToTokens } from "@/lib/api/directory/locked-change";
import type { RequestContext } from "@/lib/api/route";
import type { Database } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import { displayNameSchema, emailSchema, usernameSchema } from "@/lib/directory/directory-file";
import { findUserByExternalId } from "@/lib/directory/external-ids";
import { changesTo } from "@/lib/directory/import-run";
import { adopt as adoptExisting } from "@/lib/directory/link-outside";
import { createUser, updateUser } from "@/lib/directory/manage-users";
import { renameUser } from "@/lib/directory/rename-user";
import { findUserByLogin } from "@/lib/directory/users";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import { badField } from "@/lib/errors/refusals";
import { adopt, type Change, changing, requireTrust } from "./shared";

export const userParams = changing.extend({
  username: usernameSchema,
  name: blankAsAbsent(displayNameSchema),
  email: blankAsAbsent(emailSchema),
  blocked: boolean.optional(),
  adopt,
});
type Wanted = z.output<typeof userParams>;

const SET_ADDRESS = "set an email address, by which single sign-on gives the whole account";

async function update(tx: Database, context: RequestContext, stored: User, wanted: Wanted): Promise<boolean> {
  const { catalog, now, actor } = context;
  const { username, name, email, blocked } = wanted;
  const { after } = changesTo(stored, { username, name, email, blocked }) ?? {};
  if (!after) return false;
  if (after.email) {
    if (stored.admin) refuseToTokens(context, "set an admin's email address", "email");
    requireTrust(context, SET_ADDRESS, "email");
  }
  if (after.blocked === false) {
    if (stored.admin) refuseToTokens(context, "unblock an admin", "blocked");
    if ((await liveTokens(tx, catalog, eq(users.id, stored.id), now)).length > 0)
      requireTrust(context, "unblock someone whose tokens would work again", "blocked");
  }
  await renameUser(tx, stored, username, actor);
  await updateUser(tx, stored.id, { name, email, blocked }, actor);
  return true;
}

export async function putUser(tx: Database, context: RequestContext, wanted: Wanted): Promise<Change> {
  const { external_id: externalId, username, name, email, blocked } = wanted;
  const linked = await findUserByExternalId(tx, externalId);
  if (linked) return (await update(tx, context, linked, wanted)) ? "updated" : "none";

  const namesake = await findUserByLogin(tx, username);
  if (!namesake) {
    if (email) requireTrust(context, SET_ADDRESS, "email");
    await createUser(tx, { username, name, email, blocked, externalId }, context.actor);
    return "created";
  }
  if (namesake.botPlaceId !== null) throw badField("username", "is a bot, which is managed through its token");
  await adoptExisting(
    tx,
    { ...namesake, type: "user", name: namesake.username },
    externalId,
    wanted.adopt,
    context.actor,
  );
  // The service behind reads the external id as who is calling, and this token may be that admin's own.
  if (namesake.admin) requireTrust(context, "take over an admin", "adopt");
  await update(tx, context, namesake, wanted);
  return "adopted";
}

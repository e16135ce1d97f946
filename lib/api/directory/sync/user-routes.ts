import { asc, isNotNull } from "drizzle-orm";
import { z } from "zod";
import { underLock } from "@/lib/api/directory/locked-change";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { paginate } from "@/lib/db/page";
import { type User, users } from "@/lib/db/schema/directory";
import { findUserByExternalId } from "@/lib/directory/external-ids";
import { NO_EMAIL } from "@/lib/directory/users";
import { found } from "@/lib/errors/app-error";
import { deleteUser } from "@/lib/tokens/delete-user";
import { putUser, userParams } from "./put-user";
import { byExternalId, changeSchema, changing, reading, syncing } from "./shared";

const linkedUser = z.object({
  id: z.int(),
  external_id: z.string().nullable(),
  username: z.string(),
  name: z.string(),
  email: z.string().nullable(),
  blocked: z.boolean(),
});

function json({ id, externalId, username, name, email, blocked }: User): z.output<typeof linkedUser> {
  return { id, external_id: externalId, username, name, email: email.endsWith(NO_EMAIL) ? null : email, blocked };
}

const path = "/directory/users/:external_id";

export const syncUserRoutes: Route[] = [
  route({
    ...reading,
    path: "/directory/users",
    summary: "List the users who have an external id",
    params: paging,
    returns: z.array(linkedUser),
    handle: async ({ db, params }) => {
      const where = isNotNull(users.externalId);
      const query = db.select().from(users).where(where).orderBy(asc(users.id));
      return (await paginate(params, query, db.$count(users, where))).map(json);
    },
  }),
  route({
    ...reading,
    path,
    summary: "Show a user by their external id",
    params: byExternalId,
    returns: linkedUser,
    handle: async ({ db, params }) => json(found(await findUserByExternalId(db, params.external_id))),
  }),
  route({
    ...syncing,
    method: "PUT",
    path,
    summary: "Create or change a user by their external id",
    params: userParams,
    returns: changeSchema.extend(linkedUser.shape),
    example: { username: "deployer" },
    handle: (context) =>
      underLock(context.db, context.params.dry_run, async (tx) => ({
        change: await putUser(tx, context, context.params),
        ...json(found(await findUserByExternalId(tx, context.params.external_id))),
      })),
  }),
  route({
    ...syncing,
    method: "DELETE",
    path,
    summary: "Delete a user by their external id, and revoke their tokens",
    params: changing,
    returns: changeSchema,
    example: { dry_run: false },
    handle: ({ db, params, actor }) =>
      underLock(db, params.dry_run, async (tx) => {
        const user = await findUserByExternalId(tx, params.external_id);
        if (user) await deleteUser(tx, user, actor);
        return { change: user ? ("deleted" as const) : ("none" as const) };
      }),
  }),
];

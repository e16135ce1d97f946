import { eq } from "drizzle-orm";
import { z } from "zod";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import type { Database } from "@/lib/db/database";
import { users } from "@/lib/db/schema/directory";
import { findPerson, updateUser } from "@/lib/directory/manage-users";
import { decide } from "@/lib/policy/decide";
import { affectedToken, affectedTokenSchema, MOST_TOKENS_SHOWN, mayReviewAt } from "./effects-json";
import { liveTokens } from "./live-tokens";
import { refuseToTokens, underLock } from "./locked-change";
import { dryRun, oneUser } from "./params";

const blockSchema = z.object({
  applied: z.boolean().describe("False for a dry run."),
  total: z.int().describe("How many tokens stop working, or work again."),
  tokens: z.array(affectedTokenSchema).describe(`The first ${MOST_TOKENS_SHOWN}, if you may read the inventory.`),
});
export type BlockJson = z.output<typeof blockSchema>;

const blockParams = oneUser.extend({ dry_run: dryRun });

async function setBlocked(
  tx: Database,
  context: RequestContext & { readonly params: z.output<typeof blockParams> },
  blocked: boolean,
): Promise<BlockJson> {
  const { catalog, now, params, actor } = context;
  const before = await findPerson(tx, params.id);
  const after = await updateUser(tx, params.id, { blocked }, actor);
  const affected = (await liveTokens(tx, catalog, eq(users.id, params.id), now)).filter(({ caller }) => {
    const [was, is] = [before, after].map(
      (user) =>
        decide({ catalog, caller: { ...caller, user }, requirement: { skipFor: "token" }, boundary: null, now })
          .allowed,
    );
    return was !== is;
  });
  if (!blocked && affected.length > 0) refuseToTokens(context, "unblock someone whose tokens would work again");
  if (!blocked && before.blocked && before.admin) refuseToTokens(context, "unblock an admin");
  const shown = (await mayReviewAt(tx, context, null)) ? affected.slice(0, MOST_TOKENS_SHOWN) : [];
  return {
    applied: !params.dry_run,
    total: affected.length,
    tokens: shown.map(affectedToken),
  };
}

export const blockRoutes: Route[] = (["block", "unblock"] as const).map((verb) =>
  route({
    base: "/api/v1",
    method: "POST",
    path: `/admin/users/:id/${verb}`,
    summary: verb === "block" ? "Block a user, and show the tokens that stop" : "Unblock a user",
    authorization: { permissions: [`${verb}_user`], boundaryType: "instance" },
    status: 200,
    params: blockParams,
    returns: blockSchema,
    example: { dry_run: false },
    handle: (context) =>
      underLock(context.db, context.params.dry_run, (tx) => setBlocked(tx, context, verb === "block")),
  }),
);

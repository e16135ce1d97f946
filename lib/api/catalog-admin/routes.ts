import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { currentNames, renameOf } from "@/lib/catalog/renames";
import { askOthersToReload } from "@/lib/catalog-changes/nodes";
import { rulesWithVanishedNames, vanishedHolders, vanishedNames } from "@/lib/catalog-changes/vanished";
import { recordAudit } from "@/lib/governance/audit";
import { catalogStatus, statusSchema } from "./status";

const vanishedSchema = z.object({
  names: z.array(
    z.object({ name: z.string(), legacy: z.boolean(), tokens: z.int(), renamed_to: z.array(z.string()).nullable() }),
  ),
  rules: z.array(
    z.object({
      group_id: z.int().nullable().describe("Null for the instance."),
      path: z.string().nullable(),
      names: z.array(z.string()),
    }),
  ),
});
export type VanishedJson = z.output<typeof vanishedSchema>;

const holderSchema = z.object({
  id: z.int(),
  name: z.string(),
  username: z.string(),
  expires_at: z.iso.date(),
  vanished: z.array(z.string()),
});
export type VanishedHolderJson = z.output<typeof holderSchema>;

const base = "/api/v1";

export const catalogAdminRoutes: Route[] = [
  route({
    method: "GET",
    base,
    path: "/admin/catalog",
    summary: "Show the loaded catalog, its nodes and its migrations",
    authorization: { permissions: ["read_application_setting"], boundaryType: "instance" },
    returns: statusSchema,
    handle: ({ services }) => catalogStatus(services),
  }),
  route({
    method: "POST",
    base,
    path: "/admin/catalog/reload",
    summary: "Reload the catalog on every node",
    authorization: { permissions: ["update_application_setting"], boundaryType: "instance" },
    status: 200,
    returns: z.object({ version: z.string().describe("Of the node that answers. The others follow within seconds.") }),
    handle: async ({ services: { node }, db, actor }) => {
      await db.transaction(async (tx) => {
        await askOthersToReload(tx, node.id);
        await recordAudit(tx, actor, [{ action: "catalog.reload_asked", targetType: "instance", targetId: 0 }]);
      });
      const { version, refused } = await node.reload();
      if (refused.length === 0) return { version };
      const message = `The catalog was refused, and version ${version} stays in use.`;
      return Response.json({ message, reason: "catalog_refused", problems: refused }, { status: 422 });
    },
  }),
  route({
    method: "GET",
    base,
    path: "/admin/catalog/vanished",
    summary: "List the names that tokens and rules hold and the catalog lacks",
    authorization: { permissions: ["read_token_inventory", "read_token_rule"], boundaryType: "instance" },
    returns: vanishedSchema,
    handle: async ({ db, catalog, now }) => ({
      names: (await vanishedNames(db, catalog, now)).map((each) => ({
        ...each,
        renamed_to: !each.legacy && renameOf(catalog, each.name) ? currentNames(catalog, [each.name]) : null,
      })),
      rules: (await rulesWithVanishedNames(db, catalog)).map(({ groupId, ...rule }) => ({
        group_id: groupId,
        ...rule,
      })),
    }),
  }),
  route({
    method: "GET",
    base,
    path: "/admin/catalog/vanished_tokens",
    summary: "List the live tokens that hold a name which the catalog lacks",
    authorization: { permissions: ["read_token_inventory"], boundaryType: "instance" },
    params: paging.strict(),
    returns: z.array(holderSchema),
    handle: async ({ db, catalog, now, params }) =>
      (await vanishedHolders(db, catalog, now, params)).map(({ id, name, username, expiresOn, names }) => ({
        id,
        name,
        username,
        expires_at: expiresOn,
        vanished: names,
      })),
  }),
];

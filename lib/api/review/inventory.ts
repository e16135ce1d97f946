import { z } from "zod";
import { pagingOfMany } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { Page } from "@/lib/db/page";
import { recordAudit } from "@/lib/governance/audit";
import { inventoryFilter, select } from "@/lib/review/filter";
import { inventoryBatches, listInventory } from "@/lib/review/inventory";
import { overviewSchema, readOverview } from "@/lib/review/overview";
import { assertAskedForHere, type Columns, csvResponse, csvSchema } from "./csv";
import { type InventoryToken, inventoryRows, inventoryTokenSchema } from "./inventory-json";
import { inGroup, lensOf, onGroupOrInstance } from "./reviewer";

const grantText = ({ granular_scopes, scopes }: InventoryToken): string =>
  granular_scopes?.map(({ path, access, permissions }) => `${path ?? access}: ${permissions.join(" ")}`).join(" | ") ??
  `legacy: ${scopes.join(" ")}`;

const COLUMNS: Columns<InventoryToken> = {
  id: ({ id }) => id,
  name: ({ name }) => name,
  description: ({ description }) => description,
  kind: ({ kind }) => kind,
  owner: ({ owner }) => owner.username,
  belongs_to: ({ resource_path }) => resource_path,
  role: ({ role, owner }) => (owner.admin ? "Admin" : role?.title),
  state: ({ state }) => state,
  stopped: ({ stops }) => stops.map(({ kind, group }) => (group ? `${kind}: ${group.path}` : kind)).join(" | "),
  breadth: ({ breadth }) => breadth,
  grant: grantText,
  allowed_ips: ({ allowed_ips }) => allowed_ips.join(" "),
  created_at: ({ created_at }) => created_at,
  expires_at: ({ expires_at }) => expires_at,
  last_used_at: ({ last_used_at }) => last_used_at,
  needs_attention: ({ needs_attention }) => (needs_attention ? "yes" : "no"),
  findings: ({ findings }) => findings.map(({ why }) => why).join(" "),
  reviewed_by: ({ review }) => review?.by,
  reviewed_at: ({ review }) => review?.at,
  unused_permissions: ({ usage }) => usage?.unused.join(" "),
  unused_since: ({ usage }) => usage?.since,
};

const reading = { method: "GET", base: "/api/v1", authorization: onGroupOrInstance("read_token_inventory") } as const;

// Strict, because a misspelled filter that was passed over would give a wrong answer that looks right.
const filtered = inGroup.extend(inventoryFilter.shape).strict();

export const inventoryRoutes: Route[] = [
  route({
    ...reading,
    path: "/admin/tokens",
    summary: "List the tokens of the instance, or those that touch a group",
    params: filtered.extend(pagingOfMany.shape),
    returns: z.array(inventoryTokenSchema),
    handle: async (context) => {
      const { db, params } = context;
      const lens = await lensOf(context);
      const selection = await select(db, lens, params);
      const { items, total, request, uncounted } = await listInventory(db, lens, selection, params);
      return new Page(await inventoryRows(context, lens, selection, items), total, request, uncounted);
    },
  }),
  route({
    ...reading,
    path: "/admin/tokens.csv",
    summary: "Export the token inventory",
    // It takes the list's own query, and gives every page.
    params: filtered.extend(pagingOfMany.shape),
    returns: csvSchema,
    handle: async (context) => {
      assertAskedForHere(context);
      const { db, actor, params } = context;
      const { page: _page, per_page: _perPage, count: _count, ...filter } = params;
      const lens = await lensOf(context);
      const selection = await select(db, lens, filter);
      await recordAudit(db, actor, [
        {
          action: "inventory.exported",
          targetType: lens.group ? "group" : "instance",
          targetId: lens.group?.id ?? 0,
          after: filter,
        },
      ]);
      async function* rows(): AsyncGenerator<InventoryToken[]> {
        for await (const batch of inventoryBatches(db, lens, selection))
          yield await inventoryRows(context, lens, selection, batch);
      }
      return csvResponse(context, "tokens", COLUMNS, rows());
    },
  }),
  route({
    ...reading,
    path: "/admin/overview",
    summary: "Count tokens by breadth, expiry and finding, and denials by day",
    params: inGroup.strict(),
    returns: overviewSchema,
    handle: async (context) => readOverview(context.db, await lensOf(context)),
  }),
];

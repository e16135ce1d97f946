import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import type { Rule } from "@/lib/policy/types";
import { changeRules, ruleChanges, rulesOfTree, withChanges } from "@/lib/tokens/change-rules";
import { pickTokens } from "@/lib/tokens/pick-tokens";
import { EFFECT_RULES, effectsOn } from "@/lib/tokens/preview-rules";
import { idOfTree } from "@/lib/tokens/tree";
import { loadLastUse, loadPeople, summaryOf, summarySchema } from "./token-summary";
import { treeOf } from "./tree-of";

const rulesSchema = z.object({
  group_id: z.int().nullable(),
  max_lifetime_days: z.int().nullable(),
  require_approval: z.boolean(),
  sole_owner_may_approve: z.boolean(),
  forbid_legacy: z.union([z.boolean(), z.iso.date()]),
  forbidden_permissions: z.array(z.string()),
});
export type RulesJson = z.output<typeof rulesSchema>;

export const rulesJson = (rule: Rule): RulesJson => ({
  group_id: rule.groupId,
  max_lifetime_days: rule.maxLifetimeDays,
  require_approval: rule.requireApproval,
  sole_owner_may_approve: rule.soleOwnerMayApprove,
  forbid_legacy: rule.forbidLegacyFrom ?? rule.forbidLegacy,
  forbidden_permissions: [...rule.forbiddenPermissions],
});

const affectedSchema = summarySchema.extend({
  effects: z.array(
    z.object({ rule: z.enum(EFFECT_RULES), from: z.iso.date().nullable(), permissions: z.array(z.string()) }),
  ),
});
export type AffectedJson = z.output<typeof affectedSchema>;

function routesFor(boundaryType: "group" | "instance"): Route[] {
  const ofGroup = boundaryType === "group";
  const at = { base: "/api/v1", path: ofGroup ? "/groups/:id/rules" : "/admin/rules" } as const;
  const whose = ofGroup ? "a group's" : "the instance's";
  const inPath: { id?: z.ZodString } = ofGroup ? { id: z.string() } : {};
  const needs = (permission: string) =>
    ofGroup
      ? ({ permissions: [permission], boundaryType: "group" } as const)
      : ({ permissions: [permission], boundaryType: "instance" } as const);
  return [
    route({
      ...at,
      method: "GET",
      summary: `Show ${whose} rules for tokens`,
      authorization: needs("read_token_rule"),
      returns: rulesSchema,
      handle: async (context) => rulesJson(await rulesOfTree(context.db, treeOf(context))),
    }),
    route({
      ...at,
      method: "PUT",
      summary: `Change ${whose} rules for tokens`,
      authorization: needs("update_token_rule"),
      params: ruleChanges.extend(inPath as Record<never, never>),
      returns: rulesSchema,
      example: { max_lifetime_days: 90 },
      handle: async (context) => {
        const { services, params: changes, caller, actor } = context;
        return rulesJson(await changeRules(services, { tree: treeOf(context), changes, caller, actor }));
      },
    }),
    route({
      ...at,
      method: "GET",
      path: `${at.path}/preview`,
      summary: `List the live tokens that a change to ${whose} rules would stop`,
      authorization: needs("read_token_rule"),
      params: ruleChanges.extend({ ...paging.shape, ...(inPath as Record<never, never>) }),
      returns: z.array(affectedSchema),
      example: { max_lifetime_days: 90 },
      handle: async (context) => {
        const { db, catalog, params, now } = context;
        const before = await rulesOfTree(db, treeOf(context));
        const after = withChanges(catalog, before, params);
        const page = await pickTokens(db, treeOf(context), params, now, (asked) => {
          const effects = effectsOn(catalog, asked, before, after, now);
          return effects.length > 0 ? { token: asked.token, effects } : null;
        });
        const people = await loadPeople(
          db,
          page.items.map(({ token }) => token.userId),
        );
        const lastUse = await loadLastUse(
          db,
          idOfTree(treeOf(context)),
          page.items.map(({ token }) => token),
        );
        return page.map(({ token, effects }) => ({ ...summaryOf(token, people, lastUse(token)), effects }));
      },
    }),
  ];
}

export const ruleSettingRoutes: Route[] = [...routesFor("group"), ...routesFor("instance")];

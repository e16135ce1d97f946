import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { type RulesJson, rulesJson } from "@/lib/api/rules/rule-routes";
import { notFound } from "@/lib/errors/app-error";
import { findRule, readRules } from "@/lib/governance/rules";
import { rulesOfTree } from "@/lib/tokens/change-rules";
import { reviewersOf } from "@/lib/tokens/reviewers";
import { idOfTree } from "@/lib/tokens/tree";
import { askedTree, governedTrees, type TreesView, type TreeView, treeView } from "./governed-trees";
import { forPages, signedIn } from "./page-route";

export interface RulesPageView extends TreesView {
  readonly tree: TreeView;
  readonly rules: RulesJson;
  /** On a group's page: what the instance asks as well. */
  readonly instanceRules: RulesJson | null;
  readonly reviewerCount: number;
  readonly now: string;
}

export const treeParams = z.object({ tree: z.string().max(255).optional(), search: z.string().max(255).default("") });

export const rulesPageRoute: Route = route({
  ...forPages,
  method: "GET",
  path: "/pages/rules",
  summary: "Show the rules of the instance or of a group that you own",
  authorization: signedIn,
  params: treeParams,
  handle: async (context): Promise<RulesPageView> => {
    const { db, catalog, params, now } = context;
    const { trees, more } = await governedTrees(context, "read_token_rule", params.search);
    const tree = params.tree ? await askedTree(context, "read_token_rule", params.tree) : trees[0];
    const ruled = (await readRules(db)).map(({ groupId }) => groupId);
    if (tree === undefined || (tree?.parentId && !ruled.includes(tree.id))) throw notFound();
    const ofInstance = tree && (await findRule(db, null));
    return {
      trees: trees.map((each) => treeView(each, ruled.includes(idOfTree(each)) ? "Has rules" : null)),
      more,
      tree: treeView(tree),
      rules: rulesJson(await rulesOfTree(db, tree)),
      instanceRules: ofInstance ? rulesJson(ofInstance) : null,
      reviewerCount: (await reviewersOf(db, catalog, idOfTree(tree))).length,
      now: now.toISOString(),
    };
  },
});

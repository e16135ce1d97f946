import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { requestsIn } from "@/lib/api/rules/approval-routes";
import { loadRequestJson, type RequestJson } from "@/lib/api/rules/request-json";
import type { Page } from "@/lib/db/page";
import type { Place } from "@/lib/directory/places";
import { notFound } from "@/lib/errors/app-error";
import { findRule } from "@/lib/governance/rules";
import { isOwnRequest } from "@/lib/tokens/answer";
import { loadGrantParts } from "@/lib/tokens/grant-parts";
import { APPROVAL_STATES, type Standing, standingWith } from "@/lib/tokens/standing";
import { idOfTree, type TokenInTree } from "@/lib/tokens/tree";
import { askedTree, governedTrees, type TreesView, type TreeView, treeView } from "./governed-trees";
import { forPages, signedIn } from "./page-route";
import { treeParams } from "./rules";
import { type TokenView, tokenView } from "./token-view";

export interface RequestView extends RequestJson, Pick<TokenView, "parts" | "legacyScopes" | "bot"> {
  /** The visitor asked for it, and so may not approve it. */
  readonly own: boolean;
  /** The other rules of this tree that stop it, which an approval does not lift. */
  readonly broken: Standing["broken"];
  readonly forbidden: readonly string[];
}

export interface ApprovalsPageView extends TreesView {
  readonly tree: TreeView;
  readonly required: boolean;
  readonly requests: readonly RequestView[];
  readonly total: number;
  readonly perPage: number;
  readonly now: string;
}

async function requestViews(
  context: RequestContext,
  tree: Place | null,
  requests: readonly TokenInTree[],
): Promise<RequestView[]> {
  const { db, catalog, user, now } = context;
  const rule = await findRule(db, idOfTree(tree));
  if (!rule) return [];
  const asJson = await loadRequestJson(context, tree, requests);
  const inTree = requests.map((asked) => {
    const scopes = asked.part.kind === "legacy" ? [] : asked.part.scopes;
    const token = {
      ...asked.token,
      scopes: scopes.map((scope) => ({ ...scope, placeType: scope.place?.type ?? null })),
    };
    return { asked, token };
  });
  const placed = await loadGrantParts(
    db,
    user,
    inTree.map(({ token }) => token),
  );
  const views: RequestView[] = [];
  for (const { asked, token } of inTree) {
    const { parts, legacyScopes, bot } = tokenView(catalog, token, placed(token), now);
    const own = await isOwnRequest(db, catalog, rule, token, [user.id]);
    const { broken, forbidden } = standingWith(catalog, rule, asked, now);
    views.push({ ...asJson(asked), parts, legacyScopes, bot, own, broken, forbidden });
  }
  return views;
}

export const approvalsPageRoute: Route = route({
  ...forPages,
  method: "GET",
  path: "/pages/approvals",
  summary: "List the requests that you can answer, with each grant in words",
  authorization: signedIn,
  params: paging.extend({ ...treeParams.shape, state: z.enum(APPROVAL_STATES).default("pending") }),
  handle: async (context): Promise<ApprovalsPageView> => {
    const { db, params, now } = context;
    const { trees, more } = await governedTrees(context, "read_token_request", params.search);
    const queues: Page<TokenInTree>[] = [];
    for (const each of trees) queues.push(await requestsIn(context, each, "pending", params));
    const waiting = queues.map(({ total }) => total);
    const busiest = trees[waiting.indexOf(Math.max(...waiting))];
    const tree = params.tree ? await askedTree(context, "read_token_request", params.tree) : busiest;
    if (tree === undefined) throw notFound();
    const queue = params.state === "pending" && queues[trees.findIndex((each) => each?.id === tree?.id)];
    const page = queue || (await requestsIn(context, tree, params.state, params));
    return {
      trees: trees.map((each, i) => treeView(each, waiting[i] ? `${waiting[i]} waiting` : null)),
      more,
      tree: treeView(tree),
      required: (await findRule(db, idOfTree(tree)))?.requireApproval ?? false,
      requests: await requestViews(context, tree, page.items),
      total: page.total,
      perPage: params.per_page,
      now: now.toISOString(),
    };
  },
});

import { and, eq, inArray } from "drizzle-orm";
import type { FurtherNeed, FurtherNeeds, PlannedCall } from "@/lib/api/calls/further-needs";
import { rowIdOf } from "@/lib/api/graphql/define/global-id";
import type { RequestContext } from "@/lib/api/route";
import { toId } from "@/lib/db/columns";
import { issues, labels } from "@/lib/db/schema/sample-planning";
import { issueFields } from "./fields";
import { visibleIssues } from "./issues";

const MAKES_LABEL = { permissions: ["create_label"], purpose: "to make a label that does not exist yet" };
const LABELS_NEW_ISSUE = { permissions: ["update_issue"], purpose: "to label a new issue", roleOnly: true };
const SEES_CONFIDENTIAL = { permissions: ["read_confidential_issue"], purpose: "to reach a confidential issue" };

async function labelNeeds({ db, check }: RequestContext, { boundary, params }: PlannedCall): Promise<FurtherNeed[]> {
  const given = [params.labels, params.add_labels].flatMap(
    (each) => issueFields.shape.labels.safeParse(each).data ?? [],
  );
  const names = [...new Set(given)];
  if (names.length === 0 || !("id" in boundary)) return [];
  const isKnowable =
    boundary.id > 0 && !names.some((name) => name.startsWith(":")) && check(["read_label"], boundary).allowed;
  const opening = (params.issue_iid ?? params.iid) === undefined ? [LABELS_NEW_ISSUE] : [];
  if (!isKnowable) return [...opening, { ...MAKES_LABEL, perhaps: true }];
  const known = await db
    .selectDistinct({ name: labels.name })
    .from(labels)
    .where(and(inArray(labels.placeId, [...boundary.ancestorIds, boundary.id]), inArray(labels.name, names)));
  return known.length < names.length ? [...opening, MAKES_LABEL] : opening;
}

async function confidentialNeeds(asker: RequestContext, call: PlannedCall): Promise<FurtherNeed[]> {
  const { boundary, params, ownerId } = call;
  const [iid, id] = [params.issue_iid ?? params.iid, rowIdOf("Issue", String(params.id))];
  if ((iid === undefined && id === null) || !("id" in boundary)) return [];
  const named = id === null ? eq(issues.iid, toId(iid) ?? 0) : eq(issues.id, id);
  // Unless the asker may read issues there, the answer must not tell which of them exist.
  const [issue] = asker.check(["read_issue"], boundary).allowed
    ? await asker.db
        .select()
        .from(issues)
        .where(and(visibleIssues(asker, boundary), named))
    : [];
  if (!issue) return [{ ...SEES_CONFIDENTIAL, perhaps: true }];
  return issue.confidential ? [{ ...SEES_CONFIDENTIAL, anyRole: issue.authorId === ownerId }] : [];
}

/** What `createIssue`, `labelIdsFor` and `visibleIssues` will ask. */
export const issueNeeds = (...params: ("id" | "issue_iid" | "iid" | "labels" | "add_labels")[]): FurtherNeeds => ({
  params,
  find: async (asker, call) => [...(await confidentialNeeds(asker, call)), ...(await labelNeeds(asker, call))],
});

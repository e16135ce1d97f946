import { createHash } from "node:crypto";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { tokenApprovals } from "@/lib/db/schema/rules";
import { AppError, found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { approvalIn, hasEnded } from "@/lib/policy/approvals";
import { namesIn, without } from "@/lib/policy/common-grant";
import type { Approval, Caller, ReviewedTerms, Rule } from "@/lib/policy/types";
import { bare } from "./ask-approval";
import { assertAlive } from "./changeable";
import { dayOf } from "./days";
import { assertWithin, escalation, lockParent } from "./escalation";
import { assertWithinApproval } from "./no-escape";
import { refuse } from "./resolve-scopes";
import { reviewersOf } from "./reviewers";
import { type PlacedStanding, standingsOf } from "./standing";
import type { TokenServices } from "./store";
import { findToken, lifetimeOf, type Token } from "./token";
import type { TokenInTree } from "./tree";

export interface Answer {
  readonly tokenId: unknown;
  readonly groupId: number | null;
  readonly verdict: "approved" | "denied";
  readonly comment?: string;
  /** The token's version, and the request's fingerprint, as the reviewer saw them. */
  readonly version?: number;
  readonly fingerprint?: string;
  /** Left out, what an earlier answer struck stays struck, and its end date stays. */
  readonly strike?: readonly string[];
  readonly endsOn?: string | null;
  readonly reviewer: Caller;
  readonly actor: Actor;
}

const termsAsked = ({ token, part }: TokenInTree): ReviewedTerms => ({
  grant: bare(part),
  allowedIps: token.allowedIps,
  lifetimeDays: lifetimeOf(token),
});

/** A request can change while the token's version does not: a project moves into the tree, or a colleague answers. */
export function fingerprintOf(asked: TokenInTree, groupId: number | null): string {
  const { id, version, bot } = asked.token;
  const facts = [id, version, bot, termsAsked(asked), approvalIn(asked.token, groupId)];
  return createHash("sha256").update(JSON.stringify(facts)).digest("hex").slice(0, 32);
}

/** Whether these people, who stand behind one call, would be approving what one of them asked for. */
export async function isOwnRequest(
  db: Database,
  catalog: Catalog,
  rule: Rule,
  token: Token,
  peopleIds: readonly number[],
): Promise<boolean> {
  const own = peopleIds.filter((id) => id === token.userId || token.requesterIds.includes(id));
  if (own.length === 0) return false;
  if (!rule.soleOwnerMayApprove) return true;
  const reviewers = await reviewersOf(db, catalog, rule.groupId);
  return reviewers.length !== 1 || own.some((id) => id !== reviewers[0]);
}

function assertAsSeen(token: Token, { part, state }: PlacedStanding, answer: Answer): void {
  const { version, fingerprint, groupId } = answer;
  const stale = (field: string, what: string): AppError =>
    new AppError("conflict", `${what} Read it again.`, { field, reason: "stale" });
  if (version !== undefined && version !== token.version)
    throw stale("version", `The token has changed since you read it: it is at version ${token.version}.`);
  if (fingerprint !== undefined && fingerprint !== fingerprintOf({ token, part }, groupId))
    throw stale("fingerprint", "The request has changed since you read it.");
  if (state !== "pending" && version === undefined) {
    throw new AppError("conflict", "This request has been answered. To change the answer, send the token's version.", {
      field: "version",
      reason: "already_answered",
    });
  }
}

type Outcome = Pick<typeof tokenApprovals.$inferSelect, "struck" | "endsOn"> & { approved: ReviewedTerms | null };

/** An earlier strike also falls on another name for the same, as after a rename, unless that one was approved. */
function stillStruck(catalog: Catalog, approval: Approval | undefined, name: string): boolean {
  if (!approval) return false;
  const { struck, approved } = approval;
  if (struck.includes(name)) return true;
  const grant = approved?.grant;
  if (grant?.kind === "legacy" || grant?.scopes.some(({ permissions }) => permissions.includes(name))) return false;
  const raw = catalog.assignable.get(name)?.permissions ?? [];
  return raw.some((each) => catalog.bundlesByRaw.get(each)?.some((bundle) => struck.includes(bundle.name)));
}

function approvedPart(catalog: Catalog, token: Token, { part, approval }: PlacedStanding, answer: Answer): Outcome {
  const { now } = answer.actor;
  const names = namesIn(part);
  const unknown = answer.strike?.find((name) => !names.includes(name));
  if (unknown !== undefined) throw refuse("strike", `has ${unknown}, which the token does not ask for here`);
  const struck = names.filter((name) => answer.strike?.includes(name) ?? stillStruck(catalog, approval, name)).sort();
  if (struck.length === names.length) throw refuse("strike", "leaves nothing to approve; deny the request instead");
  if (answer.endsOn && (answer.endsOn <= dayOf(now) || answer.endsOn > token.expiresOn))
    throw refuse("expires_at", `must be after ${dayOf(now)}, and no later than the token's own ${token.expiresOn}`);
  const earlierEnd = approval && !hasEnded(approval, now) ? approval.endsOn : null;
  return {
    struck,
    endsOn: answer.endsOn === undefined ? earlierEnd : answer.endsOn,
    approved: termsAsked({ token, part: without(part, struck) }),
  };
}

async function answerIn({ db: tx, catalog }: TokenServices, answer: Answer): Promise<Token> {
  const { groupId, verdict, reviewer, actor } = answer;
  const { id } = found(await findToken(tx, answer.tokenId));
  const parent = await lockParent(tx, catalog, reviewer, actor.now, [id]);
  const token = found(await findToken(tx, id));
  const standings = await standingsOf(tx, catalog, token, actor.now);
  const standing = found(standings.find(({ rule }) => rule.groupId === groupId && rule.requireApproval));
  assertAlive(token, actor.now);
  if (!("user" in reviewer) || reviewer.user.botPlaceId !== null)
    throw escalation("A group or project token cannot answer requests.");

  // Whoever made the reviewer's token has seen its secret, and must not approve with it a token that they will use.
  const makers = parent?.token.requesterIds.filter((id) => id === token.userId || token.bot) ?? [];
  const people = [reviewer.user.id, actor.userId ?? [], makers].flat();
  if (verdict === "approved" && (await isOwnRequest(tx, catalog, standing.rule, token, people)))
    throw new AppError("forbidden", "403 Forbidden - Nobody approves their own request.", { reason: "own_request" });
  assertAsSeen(token, standing, answer);

  const { approval, part, state } = standing;
  // Denying a widening leaves the earlier approval. Denying when nothing waits withdraws that too.
  const outcome: Outcome =
    verdict === "approved"
      ? approvedPart(catalog, token, standing, answer)
      : {
          struck: [...(approval?.struck ?? [])],
          endsOn: approval?.endsOn ?? null,
          approved: state === "pending" ? (approval?.approved ?? null) : null,
        };
  if (parent && verdict === "approved") {
    const child = {
      ...token,
      ownerId: token.userId,
      botPlaceId: token.bot?.placeId ?? null,
      grant: without(part, outcome.struck),
      expiresOn: [token.expiresOn, outcome.endsOn ?? token.expiresOn].sort()[0] ?? token.expiresOn,
    };
    await assertWithin(tx, catalog, parent, child, "approve");
    if (approvalIn(parent.token, groupId))
      await assertWithinApproval(
        tx,
        catalog,
        parent,
        { ...child, endsOn: outcome.endsOn },
        standing,
        "approve",
        actor.now,
      );
  }

  const comment = answer.comment || null;
  const row = {
    ...outcome,
    status: verdict,
    answered: termsAsked({ token, part }),
    comment,
    reviewerId: actor.userId,
    answeredAt: actor.now,
  };
  await tx
    .insert(tokenApprovals)
    .values({ ...row, lineageId: token.lineageId, groupId })
    .onConflictDoUpdate({ target: [tokenApprovals.lineageId, tokenApprovals.groupId], set: row });
  await recordAudit(tx, actor, [
    {
      action: `token.${verdict}`,
      targetType: "token",
      targetId: token.id,
      before: { groupId, state, approved: approval?.approved ?? null },
      after: { groupId, comment, version: token.version, ...outcome },
    },
  ]);
  return found(await findToken(tx, id));
}

/** Approves or denies a token in one tree. It never changes the token, so it has no effect elsewhere. */
export function answerRequest(services: TokenServices, answer: Answer): Promise<Token> {
  return services.db.transaction((tx) => answerIn({ ...services, db: tx }, answer));
}

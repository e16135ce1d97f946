import { createHash } from "node:crypto";
import { type TokenView, tokenView } from "@/lib/api/pages/token-view";
import type { RequestContext } from "@/lib/api/route";
import type { Place } from "@/lib/directory/places";
import { grantReaches } from "@/lib/policy/scopes";
import { excessOver } from "@/lib/policy/within";
import { loadGrantParts } from "@/lib/tokens/grant-parts";
import type { Token } from "@/lib/tokens/token";
import { namesHeld, reliancesOf } from "@/lib/usage/fit";
import { grantChangedAt, placesUsedBefore } from "@/lib/usage/past";
import type { PeriodCause } from "@/lib/usage/period";
import { placesCovered } from "@/lib/usage/reach";
import { FAILURE_CAUSES, type FailureCause } from "@/lib/usage/replay";
import { differs, sameScopes } from "@/lib/usage/surplus";
import { placesSeenBy } from "@/lib/usage/uses";
import { type Advice, advise, type Choices, type Proposal } from "./advise";
import { type LoggedCalls, loggedCalls } from "./call-view";
import { whyUnchangeable } from "./keepers";
import { undoOf } from "./undo";

export interface PermissionFate {
  readonly name: string;
  readonly title: string;
  readonly destructive: boolean;
  /** `added`: it takes the place of a deprecated one. */
  readonly fate: "same" | "narrowed" | "removed" | "added";
  readonly used: LoggedCalls;
}

export interface ProposalView {
  /** Names all that is shown, so that nothing else can be applied. */
  readonly fingerprint: string;
  readonly changesAnything: boolean;
  readonly token: TokenView;
  readonly permissions: readonly PermissionFate[];
  /** How many of its owner's projects and groups it covers. */
  readonly reach: { readonly before: number; readonly after: number };
  readonly calls: number;
  readonly obsolete: number;
  readonly failures: readonly { readonly cause: FailureCause; readonly calls: LoggedCalls }[];
  /** The titles of permissions that allow a little more than the legacy scopes did. */
  readonly beyond: readonly string[];
  readonly grantChangedAt: string | null;
  /** Paths that it used before the period, and would no longer reach. */
  readonly usedEarlier: readonly string[];
}

export interface ShrinkView {
  readonly token: TokenView;
  readonly period: { readonly since: string; readonly cause: PeriodCause };
  readonly proposal: ProposalView | null;
  /** Where there is no proposal: the allowed calls of the period that needed no scope, and those made with sudo. */
  readonly unscoped: { readonly calls: number; readonly sudo: number };
  readonly undo: {
    readonly at: string;
    readonly token: TokenView;
    readonly lostNames: readonly string[];
    readonly lostPlaces: number;
    readonly unchangeable: string | null;
  } | null;
  readonly unchangeable: string | null;
  readonly now: string;
}

export function fingerprintOf({ scopes, replay }: Proposal): string {
  const granted = scopes.map(({ access, placeId, permissions }) => `${access} ${placeId} ${permissions}`);
  const failing = replay.failures.map(({ cause, use }) => `${cause} ${use.placeId} ${use.operation}`);
  return createHash("sha256")
    .update([...new Set([...granted, ...failing])].sort().join("\n"))
    .digest("hex");
}

async function viewOf({ db, catalog, user, now }: RequestContext, token: Token): Promise<TokenView> {
  return tokenView(catalog, token, (await loadGrantParts(db, user, [token]))(token), now);
}

function fatesOf({ holder, uses }: Advice, { scopes }: Proposal): PermissionFate[] {
  const { catalog, grant } = holder;
  const held = namesHeld(catalog, grant);
  const kept = namesHeld(catalog, { kind: "granular", scopes });
  const reliances = reliancesOf(holder, uses);
  const fateOf = (name: string): PermissionFate["fate"] => {
    if (!kept.includes(name)) return "removed";
    if (!held.includes(name)) return "added";
    if (grant.kind === "legacy") return "narrowed";
    const only = (some: typeof grant.scopes) =>
      some.flatMap((scope) => (scope.permissions.includes(name) ? { ...scope, permissions: [name] } : []));
    return sameScopes(only(grant.scopes), only(scopes)) ? "same" : "narrowed";
  };
  return [...new Set([...held, ...kept])]
    .map((name) => {
      const { title = name, destructive = false, permissions = [] } = catalog.assignable.get(name) ?? {};
      const fate = fateOf(name);
      const own = reliances.filter(
        ({ kind, permission }) => permissions.includes(permission) && (kind !== "entry" || fate !== "removed"),
      );
      return { name, title, destructive, fate, used: loggedCalls(own) };
    })
    .sort((a, b) => a.title.localeCompare(b.title, "en"));
}

async function usedEarlier(
  { db }: RequestContext,
  token: Token,
  advice: Advice,
  { scopes }: Proposal,
): Promise<string[]> {
  if (advice.period.cause === "created") return [];
  const before = await placesUsedBefore(db, token.lineageId, advice.period.since);
  const isLost = (place: Place): boolean =>
    grantReaches(advice.holder.grant, place, token.userId) &&
    !grantReaches({ kind: "granular", scopes }, place, token.userId);
  return [...(await placesSeenBy(db, advice.subject.user, before)).values()]
    .filter(isLost)
    .map(({ fullPath }) => fullPath)
    .sort();
}

async function proposalView(
  context: RequestContext,
  token: Token,
  advice: Advice,
  proposal: Proposal,
): Promise<ProposalView> {
  const { db, catalog } = context;
  const { grant, ownerId } = advice.holder;
  const { scopes, replay } = proposal;
  const beyond = excessOver(catalog, { ownerId, grant }, { ownerId, grant: { kind: "granular", scopes } });
  return {
    fingerprint: fingerprintOf(proposal),
    changesAnything: differs(grant, scopes),
    token: await viewOf(context, proposal.token),
    permissions: fatesOf(advice, proposal),
    reach: {
      before: await placesCovered(db, catalog, advice.subject.caller),
      after: await placesCovered(db, catalog, proposal.subject.caller),
    },
    calls: replay.calls,
    obsolete: replay.obsolete,
    failures: FAILURE_CAUSES.flatMap((cause) => {
      const uses = replay.failures.flatMap((each) => (each.cause === cause ? each.use : []));
      return uses.length > 0 ? { cause, calls: loggedCalls(uses, 10) } : [];
    }),
    beyond: beyond.flatMap((name) => catalog.assignable.get(name)?.title ?? []),
    grantChangedAt: (await grantChangedAt(db, token, advice.period.since))?.toISOString() ?? null,
    usedEarlier: await usedEarlier(context, token, advice, proposal),
  };
}

export async function shrinkView(context: RequestContext, token: Token, choices: Choices): Promise<ShrinkView> {
  const advice = await advise(context, token, choices);
  const { period, proposal, subject, uses } = advice;
  const undo = await undoOf(context, token, subject);
  const callsWith = (sudo: boolean): number =>
    uses
      .filter((use) => use.outcome === "allowed" && use.sudo === sudo && use.lastAt >= period.since)
      .reduce((sum, { calls }) => sum + calls, 0);
  return {
    token: await viewOf(context, token),
    period: { since: period.since.toISOString(), cause: period.cause },
    proposal: proposal && (await proposalView(context, token, advice, proposal)),
    unscoped: { calls: callsWith(false), sudo: callsWith(true) },
    undo: undo && {
      at: undo.at.toISOString(),
      token: await viewOf(context, undo.token),
      lostNames: undo.lostNames,
      lostPlaces: undo.lostPlaces,
      unchangeable: await whyUnchangeable(context, token, "widen"),
    },
    unchangeable: await whyUnchangeable(context, token, "narrow"),
    now: context.now.toISOString(),
  };
}

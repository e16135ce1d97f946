import { isDeepStrictEqual } from "node:util";
import { eq } from "drizzle-orm";
import { tokens } from "@/lib/db/schema/tokens";
import { findUserById } from "@/lib/directory/users";
import { AppError, found } from "@/lib/errors/app-error";
import { type Actor, type AuditEvent, recordAudit } from "@/lib/governance/audit";
import { excessOver, looserLimit, type RequestedGrant } from "@/lib/policy/within";
import { askApproval, followEdit } from "./ask-approval";
import { assertAlive, assertMayWield } from "./changeable";
import { dayOf } from "./days";
import { asChild, assertWithin, escalation, lockParent, placedGrantOf, type Requester } from "./escalation";
import { assertNotLetIn } from "./no-escape";
import { assertNoExemptionGained } from "./no-exemption";
import { asSeenBy, assertObeys, bindingRules } from "./obey-rules";
import type { TokenChanges } from "./request";
import { resolveGrant } from "./resolve-grant";
import { saveGrant, storedForm, type TokenServices } from "./store";
import { findToken, type Token, termsOfToken } from "./token";

export interface Edit {
  readonly tokenId: number;
  readonly changes: TokenChanges;
  readonly editor: Requester;
  readonly actor: Actor;
  /** Recorded with the edit. Only an undo may make a fine-grained token legacy again. */
  readonly cause?: "fix" | "shrink" | "undo";
}

async function newGrant(
  { db, catalog }: TokenServices,
  token: Token,
  { changes, editor, cause }: Edit,
): Promise<RequestedGrant | null> {
  if (!changes.scopes && !changes.granular_scopes) return null;
  if (changes.scopes && !token.legacyScopes && cause !== "undo")
    throw new AppError("unprocessable", "scopes cannot be set on a fine-grained token; send granular_scopes", {
      field: "scopes",
    });
  // The editor as they act now, which in Admin Mode may see less than the stored user.
  const own = editor !== "command_line" && "user" in editor && editor.user.id === token.userId ? editor.user : null;
  return resolveGrant(
    db,
    catalog,
    own ?? found(await findUserById(db, token.userId)),
    changes,
    termsOfToken(token).grant,
  );
}

/** One event for the pause, and one for whatever else differs. */
function eventsFor(
  targetId: number,
  { paused: was, ...before }: Record<string, unknown>,
  { paused, ...after }: Record<string, unknown>,
  remarks: object | undefined,
): AuditEvent[] {
  const changed = Object.keys(after).filter((key) => !isDeepStrictEqual(before[key], after[key]));
  const only = (fields: Record<string, unknown>): object =>
    Object.fromEntries(changed.map((key) => [key, fields[key]]));
  const target = { targetType: "token", targetId } as const;
  return [
    ...(changed.length > 0
      ? [{ ...target, action: "token.edited", before: only(before), after: { ...only(after), ...remarks } }]
      : []),
    ...(paused !== was
      ? [{ ...target, action: paused ? "token.paused" : "token.resumed", before: { paused: was }, after: { paused } }]
      : []),
  ];
}

async function edit(services: TokenServices, request: Edit): Promise<Token> {
  const { db: tx, catalog } = services;
  const { tokenId, changes, editor, actor, cause } = request;
  const parent = await lockParent(tx, catalog, editor, actor.now, [tokenId]);
  const token = found(await findToken(tx, tokenId));
  assertAlive(token, actor.now);
  if (changes.version !== undefined && changes.version !== token.version) {
    throw new AppError(
      "conflict",
      `The token has changed since you read it: it is at version ${token.version}. Read it again.`,
      { field: "version", reason: "stale" },
    );
  }

  const { name, description, paused, allowedIps, rateLimitPerMinute, approvalReason, userId: ownerId } = token;
  const before = { name, description, paused, allowedIps, rateLimitPerMinute, approvalReason };
  const after = {
    name: changes.name ?? name,
    description: changes.description === undefined ? description : changes.description || null,
    approvalReason: changes.approval_reason === undefined ? approvalReason : changes.approval_reason || null,
    paused: changes.paused ?? paused,
    allowedIps: changes.allowed_ips === undefined ? allowedIps : (changes.allowed_ips ?? []),
    rateLimitPerMinute:
      changes.rate_limit_per_minute === undefined ? rateLimitPerMinute : changes.rate_limit_per_minute,
  };
  const held = termsOfToken(token).grant;
  const grant = await newGrant(services, token, request);

  const gainsAccess = grant !== null && excessOver(catalog, { ownerId, grant: held }, { ownerId, grant }).length > 0;
  if (gainsAccess || looserLimit(before, after) || (paused && !after.paused)) {
    if (parent?.id === tokenId) throw escalation("A token cannot widen its own grant or loosen its own limits.");
    await assertMayWield(tx, catalog, editor, token);
    if (parent) {
      const child = { ...(await asChild(tx, token)), ...after, ...(grant && { grant }) };
      await assertWithin(tx, catalog, parent, child, "edit");
      await assertNotLetIn(tx, parent, token, child.grant, "edit");
      await assertNoExemptionGained(tx, catalog, parent, { ...token, ...child }, "edit", actor.now);
    }
  }
  if (gainsAccess) {
    const botPlaceId = token.bot?.placeId ?? null;
    const bound = await bindingRules(tx, await placedGrantOf(tx, token), botPlaceId);
    const life = { issuedOn: dayOf(token.createdAt), expiresOn: token.expiresOn };
    const binding = await asSeenBy(tx, token.userId, await bindingRules(tx, grant, botPlaceId));
    assertObeys(catalog, binding, life, actor.now, bound);
  }

  const events = eventsFor(
    tokenId,
    { ...before, ...storedForm(held) },
    { ...after, ...storedForm(grant ?? held) },
    cause && { cause, version: token.version + 1 },
  );
  if (events.length === 0) return token;
  await tx
    .update(tokens)
    .set({ ...after, version: token.version + 1 })
    .where(eq(tokens.id, tokenId));
  if (grant) await saveGrant(tx, tokenId, grant);
  await recordAudit(tx, actor, events);
  const newReason = after.approvalReason !== null && after.approvalReason !== approvalReason;
  const askedAgain = await followEdit(tx, catalog, found(await findToken(tx, tokenId)), newReason, actor.now);
  if (gainsAccess || askedAgain || looserLimit(before, after) === "allowedIps")
    await askApproval(tx, catalog, { before: token, after: found(await findToken(tx, tokenId)) }, actor);
  return found(await findToken(tx, tokenId));
}

/** Changes a token and keeps its secret. Whoever may edit it may weaken it; making it stronger is checked. */
export function editToken(services: TokenServices, request: Edit): Promise<Token> {
  return services.db.transaction((tx) => edit({ ...services, db: tx }, request));
}

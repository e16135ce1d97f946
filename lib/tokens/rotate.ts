import { randomBytes } from "node:crypto";
import { and, eq, gt } from "drizzle-orm";
import { tokens } from "@/lib/db/schema/tokens";
import { found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { askApproval } from "./ask-approval";
import { assertAlive, assertMayWield } from "./changeable";
import { addDays, dayOf, startOf } from "./days";
import { asChild, assertWithin, lockWithRequester, type Requester, readParent } from "./escalation";
import { expiryDay } from "./expiry";
import { ROTATION_DEFAULT_DAYS } from "./limits";
import { assertNoApprovalGained, assertNotLetIn } from "./no-escape";
import { assertNoExemptionGained } from "./no-exemption";
import { asSeenBy, assertShortEnough, bindingRules, latestDayUnder } from "./obey-rules";
import { derivedSecret, type RetryProof, secretOnRetry } from "./retry";
import { generateSecret } from "./secret";
import { holdUntilSettled, latestSettling } from "./settle";
import { standingsOf } from "./standing";
import { type Issued, insertToken, type TokenServices } from "./store";
import { findToken, type Token, termsOfToken } from "./token";

export interface Rotation {
  readonly tokenId: number;
  readonly requester: Requester;
  readonly actor: Actor;
  readonly expiresOn?: string;
  /** With no `expiresOn`: a week from now, or the old token's date. */
  readonly defaultExpiry?: "week" | "unchanged";
  readonly overlapSeconds?: number;
  readonly retry?: RetryProof;
}

const isSelf = ({ requester, tokenId }: Rotation): boolean =>
  requester !== "command_line" && requester.kind === "token" && requester.token.id === tokenId;

async function replace(
  { db: tx, catalog, settings }: TokenServices,
  old: Token,
  expiresOn: string,
  rotation: Rotation,
): Promise<Issued> {
  const { actor, overlapSeconds = 0, retry } = rotation;
  const { now } = actor;
  const overlapEnd = Math.min(
    now.getTime() + overlapSeconds * 1000,
    startOf(old.expiresOn).getTime(),
    startOf(expiresOn).getTime(),
  );
  const overlapEndsAt = overlapSeconds > 0 ? new Date(overlapEnd) : null;
  // No older secret outlasts the one that this rotation retires.
  await tx
    .update(tokens)
    .set({ overlapEndsAt })
    .where(and(eq(tokens.lineageId, old.lineageId), gt(tokens.overlapEndsAt, overlapEndsAt ?? now)));
  await tx.update(tokens).set({ revokedAt: now, overlapEndsAt, retrySalt: null }).where(eq(tokens.id, old.id));

  const { userId, name, description, lineageId, paused, allowedIps, rateLimitPerMinute, lastUsedAt, lastUsedIps } = old;
  const kept = {
    userId,
    name,
    description,
    lineageId,
    paused,
    allowedIps,
    rateLimitPerMinute,
    lastUsedAt,
    lastUsedIps,
  };
  const salt = randomBytes(32).toString("hex");
  const settledAt = isSelf(rotation) ? latestSettling(now) : null;
  const secret = retry ? derivedSecret(settings.tokenPrefix, salt, retry) : generateSecret(settings.tokenPrefix);
  const issued = await insertToken(
    tx,
    { ...kept, approvalReason: old.approvalReason, expiresOn, createdAt: now, settledAt, retrySalt: retry && salt },
    termsOfToken(old).grant,
    secret,
  );

  const successorId = issued.token.id;
  await tx.update(tokens).set({ successorId }).where(eq(tokens.id, old.id));
  const change = {
    before: { id: old.id, expiresOn: old.expiresOn },
    after: { id: successorId, expiresOn, overlapEndsAt },
  };
  await recordAudit(tx, actor, [{ action: "token.rotated", targetType: "token", targetId: old.id, ...change }]);
  await askApproval(tx, catalog, { before: old, after: issued.token, onlyNew: true }, actor);
  return issued;
}

async function rotate(services: TokenServices, rotation: Rotation): Promise<Issued> {
  const { db: tx, catalog, settings } = services;
  const {
    tokenId,
    requester,
    retry,
    actor: { now },
  } = rotation;
  await lockWithRequester(tx, requester, [tokenId]);
  const old = found(await findToken(tx, tokenId));
  const successor = await findToken(tx, old.successorId);
  const secret = successor && secretOnRetry(settings.tokenPrefix, successor, retry, now);
  if (secret) return { token: successor, secret };
  assertAlive(old, now);

  // After the retry, whose requester may be the secret that was rotated out.
  const parent = await readParent(tx, catalog, requester, now);
  const bound = isSelf(rotation) ? null : parent;
  const usual = rotation.defaultExpiry === "unchanged" ? old.expiresOn : addDays(dayOf(now), ROTATION_DEFAULT_DAYS);
  const child = await asChild(tx, old);
  const binding = await asSeenBy(tx, old.userId, await bindingRules(tx, child.grant, child.botPlaceId));
  const standings = await standingsOf(tx, catalog, old, now);
  // By default the successor keeps working wherever the old token did.
  const obeyed = [...binding, ...standings.filter(({ broken }) => !broken)].map(({ rule }) =>
    latestDayUnder(rule, now),
  );
  const approved = standings.map(({ approval }) =>
    approval?.approved ? addDays(dayOf(now), approval.approved.lifetimeDays) : undefined,
  );
  const expiresOn = expiryDay(rotation.expiresOn, {
    now,
    maxLifetimeDays: settings.maxLifetimeDays,
    defaults: [usual, bound?.expiresOn, ...obeyed, ...approved],
  });
  if (!isSelf(rotation)) await assertMayWield(tx, catalog, requester, old);
  if (bound) {
    await assertWithin(tx, catalog, bound, { ...child, expiresOn }, "rotate");
    await assertNotLetIn(tx, bound, old, child.grant, "rotate");
    await assertNoApprovalGained(tx, catalog, bound, { ...child, expiresOn }, standings, now);
    await assertNoExemptionGained(tx, catalog, bound, { ...old, ...child, expiresOn, createdAt: now }, "rotate", now);
  }
  assertShortEnough(binding, { issuedOn: dayOf(now), expiresOn });
  return replace(services, old, expiresOn, rotation);
}

/** In one transaction, the token is revoked and a successor takes over its name, grant, limits and record of use. */
export async function rotateToken(services: TokenServices, rotation: Rotation): Promise<Issued> {
  const startedMs = performance.now();
  const issued = await services.db.transaction((tx) => rotate({ ...services, db: tx }, rotation));
  if (isSelf(rotation)) await holdUntilSettled(services.db, issued.token.id, rotation.actor.now, startedMs);
  return issued;
}

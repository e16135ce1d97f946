import { assertMayActAsBot, type BotSeat, createBot } from "@/lib/directory/bots";
import { AppError, found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import type { Person } from "@/lib/policy/types";
import { askApproval } from "./ask-approval";
import { dayOf } from "./days";
import { assertWithin, escalation, lockParent, type Requester } from "./escalation";
import { inheritExclusions } from "./exclusions";
import { expiryDay } from "./expiry";
import { assertNoExemptionGained } from "./no-exemption";
import { assertObeys, bindingRules, latestDayUnder } from "./obey-rules";
import type { TokenRequest } from "./request";
import { resolveGrant } from "./resolve-grant";
import { generateSecret } from "./secret";
import { type Issued, insertToken, storedForm, type TokenServices } from "./store";
import { findToken } from "./token";

export interface Creation {
  readonly owner: Person;
  readonly request: TokenRequest;
  /** Whoever asks. When that is a token, the new one must fit inside it. */
  readonly creator: Requester;
  readonly actor: Actor;
}

/** The only place where tokens are made. What the request leaves open, a token's child takes from its parent. */
async function create(
  { db: tx, catalog, settings }: TokenServices,
  { owner, request, creator, actor }: Creation,
): Promise<Issued> {
  if (creator !== "command_line" && "user" in creator && creator.user.botPlaceId !== null)
    throw escalation("A group or project token cannot create tokens.");
  if (owner.blocked) throw new AppError("unprocessable", "The token's owner is blocked.");
  const grant = await resolveGrant(tx, catalog, owner, request);
  const parent = await lockParent(tx, catalog, creator, actor.now);
  const binding = await bindingRules(tx, grant, owner.botPlaceId);
  const details = {
    userId: owner.id,
    name: request.name,
    description: request.description || null,
    expiresOn: expiryDay(request.expires_at, {
      now: actor.now,
      maxLifetimeDays: settings.maxLifetimeDays,
      defaults: [parent?.expiresOn, ...binding.map(({ rule }) => latestDayUnder(rule, actor.now))],
    }),
    allowedIps: [...(request.allowed_ips ?? parent?.allowedIps ?? [])],
    rateLimitPerMinute: request.rate_limit_per_minute ?? parent?.rateLimitPerMinute ?? null,
  };
  const child = { ...details, ownerId: owner.id, botPlaceId: owner.botPlaceId, grant };
  if (parent) {
    await assertWithin(tx, catalog, parent, child, "create");
    const fresh = { ...child, lineageId: null, approvals: [], createdAt: actor.now };
    await assertNoExemptionGained(tx, catalog, parent, fresh, "create", actor.now);
  }
  assertObeys(catalog, binding, { issuedOn: dayOf(actor.now), expiresOn: details.expiresOn }, actor.now);

  const issued = await insertToken(
    tx,
    { ...details, approvalReason: request.approval_reason || null, createdAt: actor.now },
    grant,
    generateSecret(settings.tokenPrefix),
  );
  await recordAudit(tx, actor, [
    {
      action: "token.created",
      targetType: "token",
      targetId: issued.token.id,
      after: { ...details, ...storedForm(grant) },
    },
  ]);
  if (parent) await inheritExclusions(tx, parent.token, issued.token, actor);
  await askApproval(tx, catalog, { after: issued.token }, actor);
  return { ...issued, token: found(await findToken(tx, issued.token.id)) };
}

export async function createToken(services: TokenServices, creation: Creation): Promise<Issued> {
  if (creation.owner.botPlaceId !== null)
    throw new AppError("unprocessable", "That user is a bot, which has only the token that it was made for.");
  return services.db.transaction((tx) => create({ ...services, db: tx }, creation));
}

/** A group or project token, with the bot that owns it. */
export async function createBotToken(
  services: TokenServices,
  { seat, by, ...creation }: Omit<Creation, "owner"> & { seat: BotSeat & { accessLevel: number }; by: Person },
): Promise<Issued> {
  const { db, catalog } = services;
  if (!catalog.roles.has(seat.accessLevel)) {
    throw new AppError(
      "bad_parameter",
      `access_level does not have a valid value; use one of ${[...catalog.roles.keys()].join(", ")}`,
      { field: "access_level" },
    );
  }
  return db.transaction(async (tx) => {
    await assertMayActAsBot(tx, catalog, by, seat);
    const owner = await createBot(tx, creation.request.name.replace(/\p{Cc}+/gu, " "), seat, creation.actor);
    return create({ ...services, db: tx }, { ...creation, owner });
  });
}

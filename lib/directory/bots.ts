import { randomBytes } from "node:crypto";
import type { Catalog } from "@/lib/catalog/types";
import { type Database, onlyRow } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import { AppError, found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import type { Person, PlaceType } from "@/lib/policy/types";
import { changeMemberships } from "./memberships";
import { findPlace } from "./places";
import { NO_EMAIL } from "./users";

/** Where a bot lives, and its role there. */
export interface BotSeat {
  readonly placeId: number;
  readonly placeType: PlaceType;
  /** Null once it has been removed as a member. */
  readonly accessLevel: number | null;
}

/** Whoever gets a bot's secret acts as that bot, so its role must hold nothing that theirs does not. */
function whyNotForBot(catalog: Catalog, placeType: PlaceType, ownLevel: number, botLevel: number): string | null {
  const [own, bots] = [catalog.roles.get(ownLevel), catalog.roles.get(botLevel)];
  if (!own || botLevel > own.accessLevel) return "The token's role is above your own.";
  // Roles do not form a ladder: a planner may delete issues, and a maintainer may not.
  const types = boundaryTypesWithin("selected_memberships", placeType).filter(
    (type) => type === "project" || type === "group",
  );
  const beyond = types.flatMap((type) =>
    [...(bots?.permissions[type] ?? [])].filter((name) => !own.permissions[type].has(name)),
  );
  return beyond.length > 0
    ? `The ${bots?.title} role holds ${[...new Set(beyond)].join(", ")}, which yours does not.`
    : null;
}

/** By a member's own level, the levels that they may give a bot. It is empty for an admin, whom no role limits. */
export function botLevels(
  catalog: Catalog,
  { admin }: Pick<Person, "admin">,
  placeType: PlaceType,
): Record<number, number[]> {
  const levels = admin ? [] : [...catalog.roles.keys()];
  return Object.fromEntries(
    levels.map((own) => [own, levels.filter((level) => !whyNotForBot(catalog, placeType, own, level))]),
  );
}

export async function assertMayActAsBot(
  db: Database,
  catalog: Catalog,
  person: Person,
  { placeId, placeType, accessLevel }: BotSeat,
): Promise<void> {
  if (person.admin || accessLevel === null) return;
  const ownLevel = found(await findPlace(db, person.id, placeType, placeId)).accessLevel ?? 0;
  const why = whyNotForBot(catalog, placeType, ownLevel, accessLevel);
  if (why) throw new AppError("forbidden", `403 Forbidden - ${why}`, { field: "access_level", reason: "role_too_low" });
}

/** A user who cannot sign in, and is a member of one place. */
export async function createBot(
  tx: Database,
  name: string,
  { placeId, placeType, accessLevel }: BotSeat,
  actor: Actor,
): Promise<User> {
  const username = `${placeType}_${placeId}_bot_${randomBytes(16).toString("hex")}`;
  const row = {
    username,
    name,
    email: username + NO_EMAIL,
    botPlaceId: placeId,
    botPlaceType: placeType,
    createdAt: actor.now,
  };
  const bot = onlyRow(await tx.insert(users).values(row).returning());
  const joined = await changeMemberships(tx, [
    { place: { id: placeId, type: placeType }, userId: bot.id, from: null, to: accessLevel },
  ]);
  await recordAudit(tx, actor, [
    { action: "user.created", targetType: "user", targetId: bot.id, after: { username, name, botPlaceId: placeId } },
    ...joined,
  ]);
  return bot;
}

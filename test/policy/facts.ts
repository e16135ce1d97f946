import { DEFAULT_SWITCHES } from "@/lib/policy/switches";
import { ANONYMOUS, BUNDLES, EVERYONE, GROUPS, LEGACY_SCOPES, ME, NOW, PLACES, RAW, ROLES } from "./world";

const USER_IDS = { dev: 1, eve: 2 };
// Place ids overlap user ids, so that mixing the two up shows.
const idOf = (path) => PLACES.indexOf(path) + 1;
const mapOf = (table, build) => new Map(Object.entries(table).map(([key, value]) => build(key, value)));

const assignable = mapOf(BUNDLES, (name, { raw, at, deprecated = false }) => [
  name,
  { name, title: name, permissions: raw, boundaries: at, deprecated, offered: !deprecated },
]);

export const catalog = {
  raw: new Map(RAW.map((name) => [name, { name }])),
  assignable,
  bundlesByRaw: new Map(
    RAW.map((name) => [name, [...assignable.values()].filter((bundle) => bundle.permissions.includes(name))]),
  ),
  roles: mapOf(ROLES, (level, { project, group }) => [
    Number(level),
    { accessLevel: Number(level), permissions: { project: new Set(project), group: new Set(group) } },
  ]),
  anonymous: new Set(ANONYMOUS),
  everyone: new Set(EVERYONE),
  legacyScopes: mapOf(LEGACY_SCOPES, (name, held) => [
    name,
    { name, permissions: held === "all" ? held : new Set(held), tokenTypes: ["personal"] },
  ]),
  features: [],
};

export function grantOf({ scopes, legacy }) {
  if (legacy) return { kind: "legacy", scopes: legacy, tokenType: "personal" };
  return {
    kind: "granular",
    scopes: scopes.map(({ on, bundles }) =>
      PLACES.includes(on)
        ? { access: "selected_memberships", placeId: idOf(on), permissions: bundles }
        : { access: on, placeId: null, permissions: bundles },
    ),
  };
}

export function boundaryOf({ target, memberships = {}, visibility = "private", credential }) {
  if (target === "nowhere") return null;
  if (!PLACES.includes(target)) return { type: target };
  const chain = target.split("/").map((_, index, parts) => parts.slice(0, index + 1).join("/"));
  const levels = chain.flatMap((path) => (path === ME ? 50 : (memberships[path] ?? [])));
  return {
    type: GROUPS.includes(target) ? "group" : "project",
    id: idOf(target),
    ancestorIds: chain
      .slice(0, -1)
      .filter((path) => GROUPS.includes(path))
      .map(idOf),
    ownerUserId: USER_IDS[chain[0]] ?? null,
    visibility,
    accessLevel: levels.length > 0 && credential !== "none" ? Math.max(...levels) : null,
  };
}

function callerOf({ credential = "token", grant, msLeft = 1, revoked = false, blocked = false, admin = false }) {
  if (credential === "none") return { kind: "anonymous" };
  if (credential === "malformed" || credential === "unknown")
    return { kind: "bad_secret", reason: `${credential}_token` };
  const user = { id: USER_IDS[ME], admin, blocked, botPlaceId: null, botPlaceType: null };
  if (credential === "session") return { kind: "session", user };
  const expiresAt = new Date(NOW.getTime() + msLeft);
  return {
    kind: "token",
    user,
    token: { id: 1, expiresAt, revoked, grant: grantOf(grant), allowedIps: [] },
    address: null,
    switches: DEFAULT_SWITCHES,
  };
}

/** A case of `world.ts` as the input of `decide`. */
export function questionOf(given) {
  const { needs } = given;
  const requirement = typeof needs === "string" ? { skipFor: needs } : needs && { permissions: needs };
  return { catalog, caller: callerOf(given), requirement, boundary: boundaryOf(given), now: NOW };
}

export const outcomeOf = (decision) => (decision.allowed ? "allowed" : decision.reason);

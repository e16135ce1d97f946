import { grantsOf } from "@/lib/policy/scopes";
import { throughToken } from "@/lib/policy/switches";
import {
  ANONYMOUS,
  BOT,
  BUNDLES,
  EVERYONE,
  FEATURES,
  GROUPS,
  LEGACY_SCOPES,
  ME,
  NOW,
  PLACES,
  RAW,
  ROLES,
} from "./world";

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
  bot: new Set(BOT),
  legacyScopes: mapOf(LEGACY_SCOPES, (name, { raw, notForBots, botsAlsoNeed = null, types, unlocks = null }) => [
    name,
    {
      name,
      permissions: raw === "all" ? raw : new Set(raw),
      personalOnly: new Set(notForBots),
      tokenTypes: types ?? ["personal", "group", "project"],
      botsAlsoNeed,
      unlocks,
    },
  ]),
  features: Object.entries(FEATURES).map(([key, { raw, registry }]) => ({ key, permissions: new Set(raw), registry })),
};

export function grantOf({ scopes, legacy }, tokenType = "personal") {
  if (legacy) return { kind: "legacy", scopes: legacy, tokenType };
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

function switchesOf({ fineGrained = "on", featuresOff = [], adminMode = false, externalAuthorization = false }) {
  const chosenUserIds = { "only me": [USER_IDS[ME]], "only another": [USER_IDS.eve], off: [USER_IDS[ME]] }[fineGrained];
  const fineGrainedTokens = fineGrained.startsWith("only") ? "chosen" : fineGrained;
  return { fineGrainedTokens, chosenUserIds: chosenUserIds ?? [], featuresOff, adminMode, externalAuthorization };
}

const dayAt = (days) => new Date(NOW.getTime() + days * 86_400_000).toISOString().slice(0, 10);
const treeId = (tree) => (tree === "instance" ? null : idOf(tree));

function ruleFactsOf({ grant, rules = {}, shutOutOf = [], ageDays = 0, lifetimeDays = 30 }, tokenType) {
  const reviewed = (terms) =>
    terms && { allowedIps: [], lifetimeDays, ...terms, grant: grantOf(terms.grant, tokenType) };
  const trees = Object.entries(rules).sort(([a], [b]) => (treeId(a) ?? 0) - (treeId(b) ?? 0));
  return {
    lineageId: 7,
    issuedOn: dayAt(-ageDays),
    lifetimeDays,
    legacy: Boolean(grant.legacy),
    excludedFrom: shutOutOf.map(idOf),
    rules: trees.map(([tree, { maxDays = null, approval = false, legacyIn = null, forbidden = [], savedByMe }]) => ({
      groupId: treeId(tree),
      maxLifetimeDays: maxDays,
      requireApproval: approval,
      forbidLegacy: legacyIn !== null,
      forbidLegacyFrom: typeof legacyIn === "number" ? dayAt(legacyIn) : null,
      forbiddenPermissions: forbidden,
      savedByLineageId: savedByMe ? 7 : 8,
    })),
    approvals: trees
      .filter(([, { answer }]) => answer)
      .map(([tree, { answer }]) => ({
        groupId: treeId(tree),
        status: answer.status,
        answered: reviewed(answer.answered),
        approved: reviewed(answer.approved),
        endsOn: typeof answer.endsIn === "number" ? dayAt(answer.endsIn) : null,
      })),
  };
}

function callerOf(given) {
  const { credential = "token", msLeft = 1, revoked = false, blocked = false, admin = false, botOf } = given;
  if (credential === "none") return { kind: "anonymous" };
  if (credential === "malformed" || credential === "unknown")
    return { kind: "bad_secret", reason: `${credential}_token` };
  const botPlaceType = botOf ? boundaryOf({ target: botOf }).type : null;
  const user = { id: USER_IDS[ME], admin, blocked, botPlaceId: botOf ? idOf(botOf) : null, botPlaceType };
  if (credential === "session") return { kind: "session", user };
  const terms = ({ grant, allowedIps = [] }) => ({ grant: grantOf(grant, botPlaceType ?? "personal"), allowedIps });
  const token = {
    ...terms(given),
    id: 1,
    ruleFacts: ruleFactsOf(given, botPlaceType ?? "personal"),
    expiresAt: new Date(NOW.getTime() + msLeft),
    revoked,
    paused: given.paused ?? false,
    successor: given.successor ? terms(given.successor) : null,
  };
  const switches = switchesOf(given);
  return {
    kind: "token",
    user: throughToken(catalog, switches, user, grantsOf(token)),
    token,
    address: given.address ?? null,
    switches,
    retryAfterSeconds: given.overRate ? 1 : undefined,
  };
}

/** A case of `world.ts` as the input of `decide`. */
export function questionOf(given) {
  const { needs } = given;
  const requirement = typeof needs === "string" ? { skipFor: needs } : needs && { permissions: needs };
  return { catalog, caller: callerOf(given), requirement, boundary: boundaryOf(given), now: NOW };
}

export const outcomeOf = (decision) => (decision.allowed ? "allowed" : decision.reason);

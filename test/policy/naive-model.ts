import { ANONYMOUS, BUNDLES, EVERYONE, GROUPS, LEGACY_SCOPES, ME, PLACES, PROJECTS, RAW, ROLES } from "./world";

// The decision again, sharing no code with lib/policy: it lists every "permission@target" that is granted.
const TARGETS = [...PLACES, "user", "instance"];
const typeOf = (target) => (GROUPS.includes(target) ? "group" : PROJECTS.includes(target) ? "project" : target);
const atOrBelow = (top) => PLACES.filter((path) => `${path}/`.startsWith(`${top}/`));
const pairs = (permissions, targets) => permissions.flatMap((name) => targets.map((target) => `${name}@${target}`));

function reachOf(on) {
  if (on === "all_memberships") return PLACES;
  if (on === "personal_projects") return atOrBelow(ME);
  return on === "user" || on === "instance" ? [on] : atOrBelow(on);
}

export function grantedPairs({ scopes, legacy }) {
  if (legacy) {
    const held = legacy.flatMap((name) => (LEGACY_SCOPES[name] === "all" ? RAW : (LEGACY_SCOPES[name] ?? [])));
    return pairs(held, TARGETS);
  }
  return scopes.flatMap(({ on, bundles }) =>
    bundles.flatMap((name) => {
      const { raw, at } = BUNDLES[name] ?? { raw: [], at: [] };
      return pairs(
        raw,
        reachOf(on).filter((target) => at.includes(typeOf(target))),
      );
    }),
  );
}

function levelsAt(path, memberships) {
  return Object.entries({ ...memberships, [ME]: 50 })
    .filter(([top]) => atOrBelow(top).includes(path))
    .map(([, level]) => level);
}

function ownerPairs({ admin, memberships, visibility }) {
  if (admin) return pairs(RAW, TARGETS);
  return [
    ...pairs(RAW, ["user"]),
    ...pairs(EVERYONE, ["instance"]),
    ...pairs(ANONYMOUS, visibility === "private" ? [] : PLACES),
    ...PLACES.flatMap((path) => pairs(ROLES[Math.max(...levelsAt(path, memberships))]?.[typeOf(path)] ?? [], [path])),
  ];
}

/** "allowed", or the reason of the first step that fails. */
export function naiveDecision(given) {
  const { credential, grant, target, needs, visibility } = given;
  const isToken = credential === "token";
  const wanted = Array.isArray(needs) ? pairs(needs, [target]) : [];
  const allIn = (granted) => wanted.every((pair) => granted.includes(pair));
  const open = pairs(ANONYMOUS, visibility === "public" ? PLACES : []);

  if (credential === "malformed" || credential === "unknown") return `${credential}_token`;
  if (credential === "none")
    return needs === "anyone" || (wanted.length > 0 && allIn(open)) ? "allowed" : "unknown_token";
  if (isToken && given.revoked) return "revoked";
  if (isToken && given.msLeft <= 0) return "expired";
  if (given.blocked) return "owner_blocked";
  if (typeof needs === "string") return needs === "anyone" || needs === credential ? "allowed" : "unknown_token";
  if (wanted.length === 0) return "undeclared_operation";

  const seen = PLACES.filter(
    (path) => given.admin || visibility !== "private" || levelsAt(path, given.memberships).length > 0,
  );
  if (![...seen, "user", "instance"].includes(target)) return "not_found";
  if (isToken && !allIn([...open, ...grantedPairs(grant)])) {
    const reached = grant.legacy ? TARGETS : grant.scopes.flatMap(({ on }) => reachOf(on));
    return reached.includes(target) ? "missing_permission" : "outside_boundary";
  }
  return allIn(ownerPairs(given)) ? "allowed" : "role_too_low";
}

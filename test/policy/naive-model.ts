import {
  ANONYMOUS,
  BOT,
  BUNDLES,
  EVERYONE,
  FEATURES,
  GROUPS,
  LEGACY_SCOPES,
  ME,
  PLACES,
  PROJECTS,
  RANGES,
  RAW,
  ROLES,
} from "./world";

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

function heldThrough(name, legacy, tokenType) {
  const { raw = [], notForBots = [], botsAlsoNeed = name, types = [tokenType] } = LEGACY_SCOPES[name] ?? {};
  const listed = raw === "all" ? RAW : raw;
  if (!types.includes(tokenType)) return [];
  if (tokenType === "personal") return listed;
  return legacy.includes(botsAlsoNeed) ? listed.filter((permission) => !notForBots.includes(permission)) : [];
}

export function grantedPairs({ scopes, legacy }, tokenType = "personal") {
  if (legacy)
    return pairs(
      legacy.flatMap((name) => heldThrough(name, legacy, tokenType)),
      TARGETS,
    );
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

function ownerPairs({ admin, botOf, memberships, visibility }) {
  if (admin) return pairs(RAW, TARGETS);
  const range = botOf ? atOrBelow(botOf) : PLACES;
  return [
    ...pairs(botOf ? BOT : RAW, ["user"]),
    ...pairs(EVERYONE, ["instance"]),
    ...pairs(ANONYMOUS, { private: [], internal: range, public: PLACES }[visibility]),
    ...range.flatMap((path) => pairs(ROLES[Math.max(...levelsAt(path, memberships))]?.[typeOf(path)] ?? [], [path])),
  ];
}

/** Why a token cannot be used at all. `terms` are its own, and its successor's during an overlap. */
function unusable(given, terms) {
  const admits = (ranges) => ranges.length === 0 || ranges.some((range) => RANGES[range].includes(given.address));
  if (given.revoked) return "revoked";
  if (given.msLeft <= 0) return "expired";
  if (given.paused) return "paused";
  if (given.blocked) return "owner_blocked";
  if (terms.some(({ allowedIps }) => !admits(allowedIps))) return "ip_not_allowed";
  if (terms.some(({ grant }) => grant.scopes) && !["on", "only me"].includes(given.fineGrained))
    return "feature_disabled";
  return given.overRate ? "rate_limited" : null;
}

function closedPermissions({ featuresOff, externalAuthorization }, tokenType) {
  const registries = externalAuthorization && ["personal", "project"].includes(tokenType) ? ["code"] : [];
  return [...featuresOff, ...registries].flatMap((key) => FEATURES[key].raw);
}

const treeOf = (top) => (top === "instance" ? TARGETS : atOrBelow(top));

/** The rules around the target, from the outside in. */
const rulesAround = ({ rules = {}, target }) =>
  ["instance", ...GROUPS].filter((top) => rules[top] && treeOf(top).includes(target)).map((top) => rules[top]);

function ruledOutPairs(given) {
  const closedBy = ({ maxDays, legacyIn, forbidden }) => {
    const tooLong = maxDays !== null && given.lifetimeDays > maxDays;
    const tooOld = given.grant.legacy && ["at once", -1, 0].includes(legacyIn);
    return tooLong || tooOld ? RAW : forbidden.flatMap((name) => BUNDLES[name]?.raw ?? []);
  };
  return [
    ...pairs(RAW, (given.shutOutOf ?? []).flatMap(atOrBelow)),
    ...pairs(rulesAround(given).flatMap(closedBy), [given.target]),
  ];
}

function unapproved(given, tokenType, admin, allIn) {
  const within = (terms) =>
    terms &&
    given.ageDays < terms.lifetimeDays &&
    (terms.allowedIps.length === 0 || terms.allowedIps.some((range) => RANGES[range].includes(given.address))) &&
    !(admin && given.adminMode && !terms.grant.legacy?.includes("admin_mode")) &&
    allIn(grantedPairs(terms.grant, tokenType));
  for (const { answer } of rulesAround(given).filter((rule) => rule.approval)) {
    if (answer && answer.endsIn !== 0 && within(answer.approved)) continue;
    return answer && answer.status !== "asked_again" && within(answer.answered)
      ? "policy_violation"
      : "pending_approval";
  }
  return null;
}

/** "allowed", or the reason of the first step that fails. */
export function naiveDecision(given) {
  const { credential, target, needs, visibility, botOf } = given;
  const isToken = credential === "token";
  const terms = isToken ? [given, given.successor].filter(Boolean) : [];
  const tokenType = botOf ? typeOf(botOf) : "personal";
  const wanted = Array.isArray(needs) ? pairs(needs, [target]) : [];
  const allIn = (granted) => wanted.every((pair) => granted.includes(pair));
  const open = pairs(ANONYMOUS, visibility === "public" ? PLACES : []);

  if (credential === "malformed" || credential === "unknown") return `${credential}_token`;
  if (credential === "none")
    return needs === "anyone" || (wanted.length > 0 && allIn(open)) ? "allowed" : "unknown_token";
  const dead = isToken ? unusable(given, terms) : given.blocked && "owner_blocked";
  if (dead) return dead;
  if (typeof needs === "string") return needs === "anyone" || needs === credential ? "allowed" : "unknown_token";
  if (wanted.length === 0) return "undeclared_operation";
  if (isToken && closedPermissions(given, tokenType).some((name) => needs.includes(name))) return "feature_disabled";

  const admin = given.admin && !(given.adminMode && terms.some(({ grant }) => !grant.legacy?.includes("admin_mode")));
  const known = (path) => admin || visibility === "internal" || levelsAt(path, given.memberships).length > 0;
  const seen = visibility === "public" ? PLACES : (botOf ? atOrBelow(botOf) : PLACES).filter(known);
  if (![...seen, "user", "instance"].includes(target)) return "not_found";
  if (allIn(open)) return "allowed";
  if (isToken && ruledOutPairs(given).some((pair) => wanted.includes(pair) && !open.includes(pair)))
    return "policy_violation";
  const short = terms.find(({ grant }) => !allIn([...open, ...grantedPairs(grant, tokenType)]))?.grant;
  if (short) {
    const reached = short.legacy ? TARGETS : short.scopes.flatMap(({ on }) => reachOf(on));
    return reached.includes(target) ? "missing_permission" : "outside_boundary";
  }
  const withheld = isToken && unapproved(given, tokenType, admin, (granted) => allIn([...open, ...granted]));
  if (withheld) return withheld;
  return allIn(ownerPairs({ ...given, admin })) ? "allowed" : "role_too_low";
}

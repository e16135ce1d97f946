import { ANONYMOUS, BOT, BUNDLES, EVERYONE, FEATURES, LEGACY_SCOPES, RAW, ROLES } from "@/test/policy/world";

const TYPES = ["project", "group", "user", "instance"];
const TOKEN_TYPES = ["personal", "group", "project"];

/** The decision tests' catalog as tables that can be edited, with sudo and some operations. */
export const startingModel = () =>
  structuredClone({
    raw: RAW,
    bundles: BUNDLES,
    roles: { ...ROLES, 50: { ...ROLES[50], project: [...RAW] } },
    anonymous: ANONYMOUS,
    everyone: EVERYONE,
    bot: BOT,
    scopes: { ...LEGACY_SCOPES, sudo: { raw: [], types: ["personal"], unlocks: "sudo" } },
    features: FEATURES,
    operations: {
      clone: { raw: ["read_code"], at: "project" },
      rerun: { raw: ["read_job", "retry_job"], at: "project" },
      jobs: { raw: ["read_job"], at: "group" },
      purge: { raw: ["delete_job"], at: "instance" },
      about: { raw: ["read_metadata"], at: "user" },
      ping: { skip: "token" },
    },
    /** Old names to new. */
    renamed: {},
  });

function toggle(list, item) {
  if (list.includes(item)) list.splice(list.indexOf(item), 1);
  else list.push(item);
}

/** Every list of raw permissions. */
const listsIn = (m) =>
  [
    m.raw,
    m.anonymous,
    m.everyone,
    m.bot,
    ...Object.values(m.roles).flatMap(({ project, group }) => [project, group]),
    ...[m.bundles, m.scopes, m.features, m.operations].flatMap(Object.values).flatMap((e) => [e.raw, e.notForBots]),
  ].filter(Array.isArray);

/** Each takes the model, and a function that picks one of a list. */
export const EDITS = {
  bundleRaw: (m, pick) => toggle(pick(Object.values(m.bundles)).raw, pick(m.raw)),
  bundleBoundary: (m, pick) => toggle(pick(Object.values(m.bundles)).at, pick(TYPES)),
  removeBundle: (m, pick) => delete m.bundles[pick(Object.keys(m.bundles))],
  deprecate: (m, pick) => Object.assign(pick(Object.values(m.bundles)), { deprecated: pick([true, false]) }),
  addBundle(m, pick) {
    m.bundles[pick(["fresh_bundle", "left_the_catalog"])] = { raw: [pick(m.raw)], at: [pick(TYPES)] };
  },
  renameBundle(m, pick) {
    const name = pick(Object.keys(BUNDLES).filter((each) => m.bundles[each]));
    m.bundles[pick(["fresh_bundle", "left_the_catalog"])] = m.bundles[name];
    delete m.bundles[name];
  },
  moveRaw(m, pick) {
    const raw = pick(Object.values(m.bundles)).raw.pop();
    const target = pick(Object.values(m.bundles));
    if (raw && !target.raw.includes(raw)) target.raw.push(raw);
  },
  defineRaw(m, pick) {
    if (m.raw.includes("fresh_raw")) return;
    for (const list of listsIn(m)) if (list === m.raw || pick([true, false, false, false])) list.push("fresh_raw");
  },
  deleteRaw(m, pick) {
    const raw = pick(m.raw);
    const stillNeeded = pick([true, false]);
    const spared = Object.values(m.operations).map((each) => each.raw);
    for (const list of listsIn(m))
      if (list.includes(raw) && !(spared.includes(list) && (stillNeeded || list.length === 1))) toggle(list, raw);
  },
  renameRaw(m, pick) {
    const raw = pick(RAW.filter((each) => m.raw.includes(each)));
    const forgotten = pick([null, null, ...listsIn(m).slice(1, 12)]);
    m.renamed[raw] = `new_${raw}`;
    for (const list of listsIn(m).filter((each) => each.includes(raw))) {
      toggle(list, raw);
      if (list !== forgotten) list.push(`new_${raw}`);
    }
  },
  roleRaw: (m, pick) => toggle(pick(Object.values(m.roles))[pick(["project", "group"])], pick(m.raw)),
  audienceRaw: (m, pick) => toggle(m[pick(["anonymous", "everyone", "bot"])], pick(m.raw)),
  roleLevel(m, pick) {
    const level = pick(Object.keys(m.roles));
    const role = m.roles[level];
    if (pick([true, false])) delete m.roles[level];
    m.roles[pick([10, 25, 30, 35])] = structuredClone(role);
  },
  scopeRaw(m, pick) {
    const scope = pick(Object.values(m.scopes));
    if (scope.raw === "all") scope.raw = [pick(m.raw)];
    else if (pick([true, false, false])) scope.raw = "all";
    else toggle(scope.raw, pick(m.raw));
  },
  scopeLimit(m, pick) {
    const scope = pick(Object.values(m.scopes));
    pick([
      () => toggle(Object.assign(scope, { notForBots: scope.notForBots ?? [] }).notForBots, pick(m.raw)),
      () => toggle(Object.assign(scope, { types: scope.types ?? [...TOKEN_TYPES] }).types, pick(TOKEN_TYPES)),
      () => Object.assign(scope, { botsAlsoNeed: pick([null, "erase", "read_api"]) }),
      () => Object.assign(scope, { unlocks: pick([null, "sudo", "admin_mode"]) }),
    ])();
  },
  removeScope: (m, pick) => delete m.scopes[pick(Object.keys(m.scopes))],
  addScope: (m, pick) => Object.assign(m.scopes, { left_the_catalog: { raw: [pick(m.raw)] } }),
  feature(m, pick) {
    const key = pick(["code", "play", "fresh"]);
    const feature = m.features[key];
    if (!feature) m.features[key] = { raw: [pick(m.raw)], registry: pick([true, false]) };
    else
      pick([
        () => toggle(feature.raw, pick(m.raw)),
        () => Object.assign(feature, { registry: !feature.registry }),
        () => delete m.features[key],
      ])();
  },
  operation(m, pick) {
    const name = pick([...Object.keys(m.operations), "fresh"]);
    const { raw = [pick(m.raw)], at = pick(TYPES) } = m.operations[name] ?? {};
    const next = pick([
      undefined,
      { skip: pick(["anyone", "token", "session"]) },
      { raw: [...new Set([pick(m.raw), pick(raw)])], at },
      { raw, at: pick(TYPES) },
      { raw, at: at === "project" ? "group" : "project" },
    ]);
    if (next) m.operations[name] = next;
    else delete m.operations[name];
  },
};

const mapOf = (table, build) => new Map(Object.entries(table).map(([key, value]) => build(key, value)));

export function sideOf(m) {
  const assignable = mapOf(m.bundles, (name, { raw, at, deprecated = false }) => [
    name,
    { name, permissions: raw, boundaries: at, deprecated, offered: !deprecated },
  ]);
  const holders = (raw) => [...assignable.values()].filter(({ permissions }) => permissions.includes(raw));
  const catalog = {
    raw: new Map(m.raw.map((name) => [name, { name, description: name.replace("new_", "") }])),
    assignable,
    bundlesByRaw: new Map(m.raw.map((raw) => [raw, holders(raw)]).filter(([, bundles]) => bundles.length > 0)),
    roles: mapOf(m.roles, (level, { project, group }) => [
      Number(level),
      {
        name: `r${level}`,
        accessLevel: Number(level),
        permissions: { project: new Set(project), group: new Set(group) },
      },
    ]),
    anonymous: new Set(m.anonymous),
    everyone: new Set(m.everyone),
    bot: new Set(m.bot),
    legacyScopes: mapOf(
      m.scopes,
      (name, { raw, notForBots, botsAlsoNeed = null, types = TOKEN_TYPES, unlocks = null }) => [
        name,
        {
          name,
          permissions: raw === "all" ? raw : new Set(raw),
          personalOnly: new Set(notForBots),
          tokenTypes: types,
          botsAlsoNeed,
          unlocks,
        },
      ],
    ),
    features: Object.entries(m.features).map(([key, { raw, registry }]) => ({
      key,
      permissions: new Set(raw),
      registry,
    })),
    presets: [],
    renames: [],
  };
  const operations = Object.entries(m.operations).map(([name, { raw = [], at, skip }]) => ({
    name,
    permissions: raw,
    boundaryTypes: at ? [at] : [],
    skip,
  }));
  return { catalog, operations };
}

import { createMongoAbility, type MongoAbility, subject } from "@casl/ability";
import type { Catalog } from "@/lib/catalog/types";
import { decide } from "@/lib/policy/decide";
import { DEFAULT_SWITCHES } from "@/lib/policy/switches";
import type { PlaceBoundary, Scope, TokenCaller } from "@/lib/policy/types";
import { readSafeConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";
import { benchmark } from "./support/benchmark";
import { figure, inTurns, median } from "./support/figures";
import { randomBelow } from "./support/random";

const QUESTIONS = 4096;
const PASSES = 50;
const TOKENS = 32;
const OWNER_LEVEL = 50;
const now = new Date();

/** Project n lies in subgroup 1000 + n / 10, and that in group 2000 + n / 100. */
const project = (id: number): PlaceBoundary => ({
  type: "project",
  id,
  ancestorIds: [2000 + Math.floor(id / 100), 1000 + Math.floor(id / 10)],
  ownerUserId: null,
  visibility: "private",
  accessLevel: OWNER_LEVEL,
});

const callerWith = (scopes: Scope[]): TokenCaller => ({
  kind: "token",
  user: { id: 1, admin: false, blocked: false, botPlaceId: null, botPlaceType: null },
  address: "127.0.0.1",
  switches: DEFAULT_SWITCHES,
  token: {
    grant: { kind: "granular", scopes },
    allowedIps: [],
    rateLimitPerMinute: null,
    id: 1,
    expiresAt: new Date(now.getTime() + 86_400_000),
    paused: false,
    ruleFacts: {
      lineageId: 1,
      issuedOn: "",
      lifetimeDays: 1,
      legacy: false,
      rules: [],
      approvals: [],
      excludedFrom: [],
    },
    revoked: false,
    successor: null,
  },
});

const rawIn = (catalog: Catalog, bundles: readonly string[]): string[] =>
  bundles.flatMap((name) => catalog.assignable.get(name)?.permissions ?? []);

/** One rule for each scope, with its bundles already expanded. CASL is spared roles, token states and group rules. */
const abilityWith = (catalog: Catalog, scopes: Scope[]): MongoAbility =>
  createMongoAbility(
    scopes.map(({ placeId, permissions }) => ({
      action: rawIn(catalog, permissions),
      subject: "Project",
      conditions: Number(placeId) < 1000 ? { id: placeId } : { ancestorIds: placeId },
    })),
  );

function questionsFor(catalog: Catalog, scopesEach: number) {
  const below = randomBelow(scopesEach);
  const pick = <T>(items: readonly T[]): T => items[below(items.length)] as T;
  const owners = catalog.roles.get(OWNER_LEVEL)?.permissions.project;
  const bundles = [...catalog.assignable.values()]
    .filter(({ offered, boundaries }) => offered && boundaries.includes("project"))
    .filter(({ permissions }) => permissions.every((permission) => owners?.has(permission)))
    .map(({ name }) => name);
  const tokens = Array.from({ length: TOKENS }, () => {
    // A token's scopes draw on ten bundles, five each. Every other scope is on a subgroup.
    const own = Array.from({ length: 10 }, () => pick(bundles));
    const scopes = Array.from({ length: scopesEach }, (_, i): Scope => {
      const placeId = i % 2 === 0 ? 1 + i * 19 + below(19) : 1000 + i * 2 - below(2);
      return { access: "selected_memberships", placeId, permissions: Array.from({ length: 5 }, () => pick(own)) };
    });
    // Through JSON, as they come from the database.
    return {
      own,
      scopes,
      caller: callerWith(JSON.parse(JSON.stringify(scopes))),
      ability: abilityWith(catalog, scopes),
    };
  });
  return Array.from({ length: QUESTIONS }, (_, i) => {
    const { own, scopes, caller, ability } = pick(tokens);
    // Half ask for what a scope holds, and half for any of the token's permissions on any project.
    const scope = pick(scopes);
    const placeId = Number(scope.placeId);
    const inside = placeId < 1000 ? placeId : (placeId - 1000) * 10 + below(10);
    const boundary = project(i % 2 === 0 ? inside : 1 + below(999));
    const permission = pick(rawIn(catalog, i % 2 === 0 ? scope.permissions : own));
    const requirement = { permissions: [permission] };
    return { caller, requirement, boundary, ability, permission, thing: subject("Project", { ...boundary }) };
  });
}

await benchmark(90, async (bench) => {
  const { catalog } = readSafeConfiguration(readSettings({}));
  for (const scopesEach of [2, 50]) {
    const questions = questionsFor(catalog, scopesEach);
    type Asked = (typeof questions)[number];
    const ours = ({ caller, requirement, boundary }: Asked): boolean =>
      decide({ catalog, caller, requirement, boundary, now }).allowed;
    const theirs = ({ ability, permission, thing }: Asked): boolean => ability.can(permission, thing);
    if (questions.some((asked) => ours(asked) !== theirs(asked))) throw new Error("CASL and decide disagree.");
    const allowed = questions.filter(ours).length;

    const rateOf = (allows: (asked: Asked) => boolean) => (): number => {
      const start = performance.now();
      let count = 0;
      for (let pass = 0; pass < PASSES; pass++) for (const asked of questions) if (allows(asked)) count++;
      if (count !== allowed * PASSES) throw new Error("An answer changed.");
      return (QUESTIONS * PASSES * 1000) / (performance.now() - start);
    };
    const rates = await inTurns(15, { ours: rateOf(ours), theirs: rateOf(theirs) });
    const [rate, peer] = [median(rates.ours), median(rates.theirs)];
    bench.report({
      work: `The decision alone, ${scopesEach} scopes a token, ${Math.round((100 * allowed) / QUESTIONS)}% allowed`,
      result: `${figure(rate / peer)} times CASL (${figure(rate)} and ${figure(peer)} a second)`,
      target: "3 times",
      met: rate / peer >= 3,
    });
  }
});

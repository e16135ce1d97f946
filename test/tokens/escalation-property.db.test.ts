import fc from "fast-check";
import { expect, test } from "vitest";
import { findPlaces } from "@/lib/directory/places";
import { decide } from "@/lib/policy/decide";
import { verifySecret } from "@/lib/tokens/verify";
import { API, app, edit, idOf, on, rotate, setSwitches, TOKENS, urlOf, WEB } from "./company";

// A thief holds one token and makes random calls with it, and with every secret that this brings. What a token can do
// is measured by trying it, never by the comparison under test.

const PATHS = ["acme", "acme/platform", API, WEB, "acme/site"];
const RAW = ["read_job", "retry_job", "delete_issue", "pull_container_image", "push_code", "send_kubernetes_request"];
const ADDRESSES = ["203.0.113.7", "203.0.113.200", "2001:db8::1"];
const ACTIONS = ["create", "update", "rotate"];
const MANAGE = [
  on("user", ...ACTIONS.map((action) => `${action}_personal_access_token`)),
  on("acme", ...ACTIONS.map((action) => `${action}_resource_access_token`)),
];

const scope = fc
  .tuple(
    fc.constantFrom(API, API, "acme/platform", "acme", "all_memberships"),
    fc.subarray(["read_job", "run_job", "delete_work_item", "pull_container_image"], { minLength: 1, maxLength: 2 }),
  )
  .map(([where, names]) => on(where, ...names));
const fineGrained = fc.array(scope, { minLength: 1, maxLength: 2 });
const legacy = fc.constantFrom(["api"], ["api"], ["read_api"], ["k8s_proxy"], ["read_registry"]);
const limits = fc.record({
  allowed_ips: fc.constantFrom(undefined, undefined, [], ["203.0.113.0/24"], ["203.0.113.7"]),
  rate_limit_per_minute: fc.constantFrom(undefined, undefined, 5000, 9000),
});
const terms = (scopes) =>
  fc
    .tuple(
      fc.oneof({ weight: 2, arbitrary: fc.record({ granular_scopes: scopes }) }, fc.record({ scopes: legacy })),
      limits,
    )
    .map(([grant, more]) => ({ ...grant, ...more }));
const managing = fineGrained.map((scopes) => [...MANAGE, ...scopes]);
const anyTerms = terms(fc.oneof(fineGrained, fineGrained, managing));
const home = fc.constantFrom(null, null, API, "acme/platform");
const level = fc.constantFrom(15, 30, 40, 50);

const step = fc.record({
  verb: fc.constantFrom("create", "create", "edit", "edit", "lift", "resume", "rotate", "rotate"),
  by: fc.nat(),
  target: fc.nat(),
  terms: anyTerms,
  home,
  level,
});
const story = fc.record({
  owner: fc.constantFrom("owner", "maintainer"),
  externalAuthorization: fc.constantFrom(false, false, true),
  stolen: terms(managing).filter(({ scopes }) => !scopes || scopes[0] === "api"),
  siblings: fc.array(fc.record({ terms: terms(fineGrained), home, level, paused: fc.boolean() }), {
    minLength: 2,
    maxLength: 3,
  }),
  steps: fc.array(step, { minLength: 8, maxLength: 8 }),
});

/** Each permission, place and address at which a secret is allowed, and the rates that it may reach. */
async function powersOf(secret) {
  const { now } = app.clock;
  const caller = await verifySecret(app.services, secret, ADDRESSES[0], now);
  const boundaries = await findPlaces(app.db, caller.user.id, PATHS.map(idOf));
  const rates = [1, 5001, 9001].filter((rate) => rate <= (caller.token.rateLimitPerMinute ?? Infinity));
  return boundaries.flatMap((boundary) =>
    RAW.flatMap((raw) =>
      ADDRESSES.filter(
        (address) =>
          decide({
            catalog: app.catalog,
            caller: { ...caller, address },
            requirement: { permissions: [raw] },
            boundary,
            now,
          }).allowed,
      ).flatMap((address) => rates.map((rate) => `${raw} on ${boundary.fullPath} from ${address} at ${rate}`)),
    ),
  );
}

function perform({ verb, terms, home, level }, token, id) {
  const body = { name: "n", ...terms, ...(home && { access_level: level }) };
  return {
    create: () => app.call(`POST ${home ? `${urlOf(home)}/access_tokens` : `/user${TOKENS}`}`, { token, body }),
    edit: () => edit(id, terms, { token }),
    lift: () => edit(id, level > 30 ? { allowed_ips: null } : { rate_limit_per_minute: null }, { token }),
    resume: () => edit(id, { paused: false }, { token }),
    rotate: () => rotate(id, { token }, { overlap_seconds: 60 }),
  }[verb]();
}

async function plant(owner, { terms, home, level, paused }) {
  // A bot's scopes must lie inside its place.
  const atHome = terms.granular_scopes?.map(({ permissions }) => on("all_memberships", ...permissions));
  const token = await app.issue(home ? { botOf: home, level } : owner, [], {
    granular_scopes: undefined,
    ...terms,
    ...(home && { granular_scopes: atHome }),
  });
  if (paused) await edit(token.id, { paused });
  return { id: token.id, secret: token.secret, powers: await powersOf(token.secret) };
}

test("no sequence of calls gives any token a power that the stolen one lacked", async () => {
  const counts = {};
  const count = (key) => Object.assign(counts, { [key]: (counts[key] ?? 0) + 1 });
  const property = fc.asyncProperty(story, async ({ owner, externalAuthorization, stolen, siblings, steps }) => {
    await setSwitches({ external_authorization: externalAuthorization });
    const known = [await plant(owner, { terms: stolen })];
    const [held, ceiling] = [[...known], new Set(known[0].powers)];
    for (const sibling of siblings) known.push(await plant(owner, sibling));

    for (const step of steps) {
      const [by, target] = [held[step.by % held.length], known[step.target % known.length]];
      // Rotating itself gives a token nothing new, and its reply is held back.
      if (step.verb === "rotate" && by === target) continue;
      const { status, body } = await perform(step, by.secret, target.id);
      expect(status).toBeLessThan(500);
      if (body.reason === "escalation") count(`${step.verb} refused`);
      if (status >= 300) continue;
      count(step.verb);
      if (body.token) for (const list of [held, known]) list.push({ id: body.id, secret: body.token, powers: [] });
      for (const token of body.token ? [target, known.at(-1)] : known) {
        const before = new Set(token.powers);
        token.powers = await powersOf(token.secret);
        expect(token.powers.filter((power) => !before.has(power) && !ceiling.has(power))).toEqual([]);
      }
    }
  });
  await fc.assert(property, { seed: 7, numRuns: 50 });
  for (const verb of ["create", "edit", "lift", "resume", "rotate"]) {
    expect(counts[verb], verb).toBeGreaterThan(2);
    expect(counts[`${verb} refused`], `${verb} refused`).toBeGreaterThan(2);
  }
});

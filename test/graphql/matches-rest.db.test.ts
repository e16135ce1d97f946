import { eq } from "drizzle-orm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { memberships, places, users, VISIBILITIES } from "@/lib/db/schema/directory";
import { runners } from "@/lib/db/schema/sample-ci";
import { snippets } from "@/lib/db/schema/sample-content";
import { issues, labels } from "@/lib/db/schema/sample-planning";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import { app, ask, GROUP, gid, PROJECT } from "./world";

const SEED = 20300615;
const { db, catalog } = app;

const me = await app.user("outsider");
const all = await Promise.all(["acme", GROUP, PROJECT, "acme/platform/web"].map(app.place));
const [top, group, project] = all;
await db.insert(runners).values([null, top.id, group.id].map((placeId) => ({ placeId })));
await db.insert(labels).values([top, group].map(({ id }) => ({ placeId: id, name: `of ${id}`, color: "#000" })));
await db.insert(issues).values({ projectId: project.id, iid: 9, title: "Mine", authorId: me.id, confidential: true });
const snippet = { title: "t", fileName: "f", content: "c", authorId: me.id };
await db
  .insert(snippets)
  .values([
    snippet,
    ...["internal", "public"].map((visibility) => ({ ...snippet, projectId: project.id, visibility })),
  ]);
const issueRows = await db.select().from(issues).where(eq(issues.projectId, project.id));
const runnerRows = (await db.select().from(runners)).filter(({ placeId }) =>
  [null, top.id, project.id].includes(placeId),
);

const BUNDLES = "project group work_item label member job pipeline pipeline_schedule snippet runner user metadata"
  .split(" ")
  .map((name) => `read_${name}`);

const scope = fc
  .record({
    where: fc.constantFrom(...all, top, project, "all_memberships", "user", "instance"),
    names: fc.subarray(BUNDLES, { minLength: 4 }),
  })
  .map(({ where, names }) => {
    const types = boundaryTypesWithin(where.type ? "selected_memberships" : where, where.type);
    const permissions = names.filter((name) => catalog.assignable.get(name).boundaries.some((t) => types.includes(t)));
    return where.type ? { at: where.fullPath, permissions } : { access: where, permissions };
  })
  .filter(({ permissions }) => permissions.length > 0);

const forEachPlace = (arbitrary) => fc.array(arbitrary, { minLength: all.length, maxLength: all.length });
const situation = fc.record({
  admin: fc.constantFrom(false, false, false, true),
  visibilities: forEachPlace(fc.constantFrom("private", ...VISIBILITIES)),
  levels: forEachPlace(fc.oneof(fc.constant(null), fc.constant(null), fc.constantFrom(...catalog.roles.keys()))),
  grant: fc.oneof(
    { arbitrary: fc.array(scope, { minLength: 1, maxLength: 4 }), weight: 2 },
    fc.constantFrom("api", "read_api", "read_user", "read_repository", "manage_runner", null),
  ),
});

async function arrange({ admin, visibilities, levels, grant }) {
  // An admin for the moment, so that the token may name places that its owner then cannot see.
  await db.update(users).set({ admin: true }).where(eq(users.id, me.id));
  const token = grant ? await app.token("outsider", grant) : undefined;
  await db.update(users).set({ admin }).where(eq(users.id, me.id));
  await db.delete(memberships).where(eq(memberships.userId, me.id));
  for (const [i, { id }] of all.entries()) {
    await db.update(places).set({ visibility: visibilities[i] }).where(eq(places.id, id));
    if (levels[i]) await db.insert(memberships).values({ userId: me.id, placeId: id, accessLevel: levels[i] });
  }
  return token;
}

const PAGE = "{ count nodes { id } }";
const inProject = (fields) => `project(fullPath: "${PROJECT}") { ${fields} }`;
const inGroup = (fields) => `group(fullPath: "${GROUP}") { ${fields} }`;
const [p, g] = [`/projects/${project.id}`, `/groups/${group.id}`];

/** A REST path, and the GraphQL selection that should show the same records. */
const PAIRS = [
  [p, inProject("id")],
  [g, inGroup("id")],
  ["/user", "currentUser { id }"],
  [`${p}/issues`, inProject(`issues ${PAGE}`)],
  [`${p}/labels`, inProject(`labels(includeAncestorGroups: true) ${PAGE}`)],
  [`${g}/labels`, inGroup(`labels(includeAncestorGroups: true) ${PAGE}`)],
  [`${p}/members/all`, inProject(`projectMembers ${PAGE}`)],
  [`${g}/members/all`, inGroup(`groupMembers ${PAGE}`)],
  [`${p}/jobs`, inProject(`jobs ${PAGE}`)],
  [`${p}/pipelines`, inProject(`pipelines ${PAGE}`)],
  [`${p}/pipeline_schedules`, inProject(`pipelineSchedules ${PAGE}`)],
  [`${p}/snippets`, inProject(`snippets ${PAGE}`)],
  ["/snippets", `snippets ${PAGE}`],
  [`${p}/runners`, inProject(`runners ${PAGE}`)],
  [`${g}/runners`, inGroup(`runners ${PAGE}`)],
  ["/runners/all", `runners ${PAGE}`],
  ...issueRows.map(({ id, iid }) => [`${p}/issues/${iid}`, `issue(id: "${gid("Issue", id)}") { id }`]),
  ...runnerRows.map(({ id }) => [`/runners/${id}`, `runner(id: "${gid("Ci::Runner", id)}") { id }`]),
];
const QUERY = `{ ${PAIRS.map(([, selection], i) => `q${i}: ${selection}`).join(" ")} children: ${inGroup(`projects ${PAGE}`)} }`;

/** The ids and the counts anywhere in a GraphQL value. A member's id ends in the user's. */
function revealed(value) {
  const text = JSON.stringify(value);
  const numbers = (pattern) => [...text.matchAll(pattern)].map(([, digits]) => Number(digits));
  return { ids: numbers(/"id":"[^"]*?(\d+)"/g).sort(), counts: numbers(/"count":(\d+)/g) };
}

async function overRest(path, token) {
  const { status, body, headers } = await app.call(`GET ${path}?per_page=100`, { token });
  expect(status, path).toBeLessThan(500);
  if (status !== 200) return { ids: [], counts: [] };
  return {
    ids: [body]
      .flat()
      .map(({ id }) => id)
      .sort(),
    counts: Array.isArray(body) ? [Number(headers.get("x-total"))] : [],
  };
}

test("for any token, REST and GraphQL reveal the same records and the same counts", async () => {
  const outcomes = PAIRS.map(() => new Set());
  const property = fc.asyncProperty(situation, async (facts) => {
    const token = await arrange(facts);
    const { data } = await ask(token, QUERY);
    for (const [i, [path]] of PAIRS.entries()) {
      const expected = await overRest(path, token);
      expect(revealed(data[`q${i}`]), path).toEqual(expected);
      outcomes[i].add(expected.ids.length > 0);
    }
    // A group's projects need no permission on the group, so they answer to the list of all projects.
    const { ids } = await overRest("/projects", token);
    const children = ids.filter((id) => all.some((place) => place.id === id));
    if (data.children) expect(revealed(data.children)).toEqual({ ids: children, counts: [children.length] });
  });
  await fc.assert(property, { seed: SEED, numRuns: 50 });
  expect(
    PAIRS.filter((_, i) => outcomes[i].size < 2),
    "each pair was both shown and withheld",
  ).toEqual([]);
});

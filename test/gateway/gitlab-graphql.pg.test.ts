import { afterAll, expect, test } from "vitest";
import { groupBy } from "@/lib/catalog/group-by";
import { startApp } from "@/test/support/app";

const app = await startApp();
afterAll(() => app.close());
await app.import({
  users: [{ username: "root", admin: true }, { username: "dev" }],
  groups: [{ path: "acme", members: { dev: "developer" } }],
  projects: [{ path: "acme/api" }],
});

const WHERE = {
  project: { at: "acme/api" },
  group: { at: "acme" },
  user: { access: "user" },
  instance: { access: "instance" },
};
const offered = [...app.catalog.assignable.values()].filter((bundle) => bundle.offered);

/** GitLab's table has a row for each boundary of an operation, with the assignable permission that it needs. */
const rows = app.catalog.apis
  .get("gitlab-graphql")
  .operations.flatMap(({ kind, ownName: name, permissions, boundaryTypes }) =>
    boundaryTypes.map((type) => ({
      bundle: offered.find((bundle) => permissions.every((raw) => bundle.permissions.includes(raw))).name,
      check: { api: "gitlab-graphql", operation: { kind, name }, boundary: { type, path: WHERE[type].at } },
    })),
  );

async function verdicts(token, some) {
  const results = [];
  for (let from = 0; from < some.length; from += 100) {
    const checks = some.slice(from, from + 100).map(({ check }) => check);
    results.push(...(await app.call("POST /api/v1/check", { token, body: { checks } })).body.results);
  }
  return results;
}

test("it has 271 operations, counting each boundary", () => {
  const kinds = [...groupBy(rows, ({ check }) => check.operation.kind)].map(([kind, all]) => [kind, all.length]);
  expect(Object.fromEntries(kinds)).toEqual({ mutation: 184, type: 73, field: 14 });
});

test.each([...groupBy(rows, (row) => row.bundle)])(
  "%s alone passes, and all the others together do not",
  async (name, own) => {
    for (const [type, here] of groupBy(own, ({ check }) => check.boundary.type)) {
      const alone = await app.token("root", [{ ...WHERE[type], permissions: [name] }]);
      expect(await verdicts(alone, here)).toMatchObject(here.map(() => ({ allowed: true })));
    }
    const others = Object.entries(WHERE).map(([type, where]) => ({
      ...where,
      permissions: offered
        .filter((each) => each.name !== name && each.boundaries.includes(type))
        .map((each) => each.name),
    }));
    expect(await verdicts(await app.token("root", others), own)).toMatchObject(
      own.map(() => ({ allowed: false, reason: "missing_permission", missing: [name] })),
    );
  },
);

test("the Git scopes unlock none of them, while push_code lets a developer commit", async () => {
  const results = await verdicts(await app.token("root", "read_repository,write_repository"), rows);
  expect(results.map(({ reason }) => reason)).toEqual(rows.map(() => "missing_permission"));
  const pusher = await app.token("dev", [{ at: "acme/api", permissions: ["push_code"] }]);
  const commits = rows.filter(({ bundle }) => bundle === "push_code");
  expect(await verdicts(pusher, commits)).toMatchObject([{ allowed: true }, { allowed: true }]);
});

test("read_api unlocks no mutation", async () => {
  const mutations = rows.filter(({ check }) => check.operation.kind === "mutation");
  const results = await verdicts(await app.token("root", "read_api"), mutations);
  expect(results.map(({ reason }) => reason)).toEqual(mutations.map(() => "missing_permission"));
});

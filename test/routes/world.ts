import { existsSync, readdirSync } from "node:fs";
import { createApi } from "@/lib/api/app";
import { AppError } from "@/lib/errors/app-error";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import { startApp } from "@/test/support/app";
import { servicesIn } from "@/test/support/in-transaction";
import { dump } from "@/test/support/team";

/** Where a route is called, by the type of its boundary. */
export const TARGET = { project: "acme/platform/api", group: "acme/platform" };
export const SIBLING = { project: "acme/platform/web", group: "acme/sales" };
/** Unrelated, and empty. */
export const FAR = { project: "far/empty", group: "far" };

export const app = await startApp();
const roles = [...app.catalog.roles.values()];

// Order gives ids: examples name user 1, and discovery takes the lowest id that works.
const usernames = ["outsider", "colleague", "root", ...roles.map((role) => role.name)];
await app.import(
  {
    users: usernames.map((username) => ({ username, email: `${username}@example.com`, admin: username === "root" })),
    groups: [
      { path: "acme", members: Object.fromEntries(roles.map((role) => [role.name, role.name])) },
      { path: TARGET.group, members: { colleague: "guest" } },
      { path: SIBLING.group },
    ],
    projects: [{ path: TARGET.project, members: { colleague: "guest" } }, { path: SIBLING.project }],
  },
  { sampleData: true },
);
await app.import({ groups: [{ path: FAR.group }], projects: [{ path: FAR.project }] });

export const rootToken = await app.token("root", "api");
const ownerToken = await app.token("owner", "api");

/** The bots of the two targets, as token owners. */
export const BOTS = Object.values(TARGET).map((botOf) => ({ botOf }));
// Narrow, so that a caller with nothing but the permission to rotate them is no weaker than they are.
for (const bot of BOTS) await app.issue(bot, [{ at: bot.botOf, permissions: ["rotate_resource_access_token"] }]);
await app.issue("owner", [{ access: "user", permissions: ["rotate_personal_access_token"] }]);

/** Takes the place of `<secret>` in an example. */
export const someSecret = await app.token("colleague", "api");

// Sample data lives in projects; the other boundaries get theirs here.
for (const [request, token, body] of [
  [`POST /groups/${encodeURIComponent(TARGET.group)}/labels`, ownerToken, { name: "bug", color: "#f00" }],
  ["POST /user/runners", ownerToken, { group_id: TARGET.group }],
  ["POST /user/runners", rootToken, {}],
  ["POST /snippets", ownerToken, { title: "Mine", file_name: "a.txt", content: "a" }],
]) {
  const { status } = await app.call(request, { token, body });
  if (status !== 201) throw new Error(`${request} answered ${status}`);
}

/**
 * By route name: `params`, the ids that discovery must use on each type of boundary, and `before(tx, secret)`, which runs inside each call's transaction
 * and is for a state that would disturb the other routes.
 */
export const arrangements = new Map();

// Each file in records/ adds what one family of routes needs.
const records = new URL("./records/", import.meta.url);
for (const file of existsSync(records) ? readdirSync(records).sort() : []) {
  const { default: addRecords } = await import(`./records/${file.replace(/\.ts$/, "")}.ts`);
  await addRecords({ app, TARGET, SIBLING, FAR, BOTS, rootToken, ownerToken, arrangements });
}

const current = {
  ...app.services,
  // A reload has its own transaction, and could not be rolled back with the call.
  node: { id: "walk", reload: async () => ({ version: "unchanged", refused: [] }) },
};
const api = createApi(current);

/** Calls the API inside a transaction that is rolled back, so that every call meets the same data. */
export async function tryCall(request, { now = app.clock.now, watchTables = false, before: arrange, ...options }) {
  // After any other kind of error, the pool would replace the connection.
  const undo = new AppError("conflict", "undo");
  try {
    await app.db.transaction(async (tx) => {
      Object.assign(current, servicesIn(tx), { clock: () => now });
      await arrange?.(tx, options.token);
      const before = watchTables && (await dump(tx));
      undo.cause = await app.call(request, { ...options, api });
      if (before) undo.cause.tables = { before, after: await dump(tx) };
      throw undo;
    });
  } catch (error) {
    if (error !== undo) throw error;
  }
  return undo.cause;
}

const offered = [...app.catalog.assignable.values()].filter((bundle) => bundle.offered);

/** A scope on a path, or with an `access` value, holding every bundle that `keep` admits and that can apply there. */
export function scopeWith(where, keep) {
  const isPath = where.includes("/");
  const isProject = [TARGET.project, SIBLING.project].includes(where);
  const types = boundaryTypesWithin(isPath ? "selected_memberships" : where, isProject ? "project" : "group");
  const bundles = offered.filter((bundle) => keep(bundle) && bundle.boundaries.some((type) => types.includes(type)));
  return { [isPath ? "at" : "access"]: where, permissions: bundles.map((bundle) => bundle.name) };
}

const issued = new Map();

/** Many routes ask for the same token, so each is made once. */
export function tokenFor(owner, scopes, fields = {}) {
  const key = JSON.stringify([owner, scopes, fields]);
  const possible = scopes.filter(({ access }) => !owner.botOf || !["personal_projects", "instance"].includes(access));
  if (!issued.has(key)) issued.set(key, app.issue(owner, possible, fields));
  return issued.get(key);
}

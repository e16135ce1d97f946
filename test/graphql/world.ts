import { afterAll } from "vitest";
import { createApi } from "@/lib/api/app";
import { AppError } from "@/lib/errors/app-error";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import { startApp } from "@/test/support/app";
import { servicesIn } from "@/test/support/in-transaction";
import { dump, PASSWORD } from "@/test/support/team";

export const PROJECT = "acme/platform/api";
export const GROUP = "acme/platform";

export const app = await startApp({ env: { SCOPEWRIGHT_LOG_LEVEL: "silent" } });
afterAll(() => app.close());

const roles = [...app.catalog.roles.values()].map((role) => role.name);
await app.import(
  {
    users: [...roles, "outsider", "root"].map((username) => ({
      username,
      admin: username === "root",
      password: username === "developer" ? PASSWORD : undefined,
    })),
    groups: [
      { path: "acme", members: Object.fromEntries(roles.map((role) => [role, role])) },
      { path: GROUP },
      { path: "open", visibility: "public" },
      { path: "vault" },
    ],
    projects: [
      { path: PROJECT },
      { path: "acme/platform/web" },
      { path: "open/docs", visibility: "public" },
      { path: "vault/keys" },
    ],
  },
  { sampleData: true },
);
await app.import({ projects: [{ path: "acme/empty" }] });

export const ownerToken = await app.token("owner", "api");
export const rootToken = await app.token("root", "api");

export const rest = (request, body, token = rootToken) => app.call(request, { token, body });
export const pathOf = (path) => `/projects/${encodeURIComponent(path)}`;
export const gid = (model, id) => `gid://gitlab/${model}/${id}`;

/** The reply's body, with its `status`. */
export async function ask(token, query, variables, options) {
  const { status, body } = await app.call("POST /api/graphql", { token, body: { query, variables }, ...options });
  return { status, ...body };
}

const current = { ...app.services };
const api = createApi(current);

/** The same in a transaction that is rolled back. With `watch`, `changed` names the tables that it wrote to. */
export async function tryOut(token, query, variables, { watch = false } = {}) {
  // After any other kind of error, the pool would replace the connection.
  const undo = new AppError("conflict", "undo");
  const attempt = app.db.transaction(async (db) => {
    Object.assign(current, servicesIn(db));
    const before = watch && (await dump(db));
    const reply = await ask(token, query, variables, { api });
    const after = watch && (await dump(db));
    undo.cause = { ...reply, changed: Object.keys(after).filter((name) => `${after[name]}` !== `${before[name]}`) };
    throw undo;
  });
  await attempt.catch((error) => {
    if (error !== undo) throw error;
  });
  return undo.cause;
}

/** Each error as "path reason". */
export const refusals = ({ errors = [] }) =>
  errors.map(({ path, extensions }) => `${path?.join(".")} ${extensions.reason}`);

export const scopeOn = (where, ...permissions) =>
  ["user", "instance", "all_memberships"].includes(where) ? { access: where, permissions } : { at: where, permissions };

/** A token of the owner of acme, with assignable permissions on one path or `access` value. */
export const narrow = (where, ...permissions) => app.token("owner", [scopeOn(where, ...permissions)]);

/** A scope on each kind of boundary, with every bundle that `keep` admits. */
export function everywhere(keep, places = "all_memberships") {
  return [places, "user", "instance"].flatMap((where) => {
    const types = boundaryTypesWithin(where === places ? "all_memberships" : where);
    const names = [...app.catalog.assignable.values()]
      .filter((bundle) => bundle.offered && keep(bundle) && bundle.boundaries.some((type) => types.includes(type)))
      .map((bundle) => bundle.name);
    return names.length > 0 ? scopeOn(where, ...names) : [];
  });
}

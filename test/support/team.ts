import { sql } from "drizzle-orm";
import { afterAll, beforeAll } from "vitest";
import { route } from "@/lib/api/route";
import { historyOf } from "@/lib/governance/audit";
import { startApp } from "./app";

export const PASSWORD = "a-long-passphrase";

export const TEAM = {
  users: [{ username: "root", admin: true }, { username: "dev" }, { username: "eve" }],
  groups: [{ path: "acme", members: { dev: "developer" } }, { path: "vault" }],
  projects: [{ path: "acme/api", members: { eve: "guest" } }, { path: "acme/web" }, { path: "vault/keys" }],
};

/** A route that answers with the boundary on which it was allowed. */
export const probe = (method, path, authorization) =>
  route({
    method,
    path: `/probe${path}`,
    summary: "Probe",
    status: 200,
    authorization,
    handle: ({ boundary, viewer }) => ({ at: boundary.fullPath ?? boundary.type, by: viewer?.username }),
  });

const PROBES = [
  probe("GET", "/:id/jobs", { permissions: ["read_job"], boundaryType: "project" }),
  probe("POST", "/:id/jobs", { permissions: ["retry_job", "play_job", "cancel_job"], boundaryType: "project" }),
];

/** One app for a whole test file, with the probes in place of the sample API. It is filled in before the first test. */
export function sharedApp({ directory = TEAM, env = {}, extraRoutes = [] } = {}) {
  const app = {};
  beforeAll(async () => {
    const options = { env: { SCOPEWRIGHT_SAMPLE_API: "off", ...env }, extraRoutes: [...PROBES, ...extraRoutes] };
    Object.assign(app, await startApp(options));
    if (directory) await app.import(directory);
  });
  afterAll(() => app.close?.());
  return app;
}

/** The audit events about one thing, newest first. */
export const historyOfOne = (db, type, id) => historyOf(db, type, sql`(select ${id}::integer)`);

/** Every row of every table, as text, by table. */
export async function dump(db) {
  const tables = await db.execute(sql`select tablename from pg_tables where schemaname = 'public'`);
  const contents = {};
  for (const { tablename } of tables.rows) {
    const { rows } = await db.execute(sql`select t::text as line from ${sql.identifier(tablename)} t order by 1`);
    contents[tablename] = rows.map(({ line }) => line);
  }
  return contents;
}

/** Runs `work` while no audit event can be saved. */
export async function withBrokenAudit(db, work) {
  await db.execute(sql`alter table audit_events add constraint broken check (false) not valid`);
  try {
    return await work();
  } finally {
    await db.execute(sql`alter table audit_events drop constraint broken`);
  }
}

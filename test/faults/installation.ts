import { setTimeout as sleep } from "node:timers/promises";
import { startApp } from "@/test/support/app";
import { PASSWORD } from "@/test/support/team";

export const METRICS_TOKEN = "a-token-for-the-scraper";
export const NARROW = [{ access: "user", permissions: ["read_personal_access_token"] }];
export const CHECK = { permissions: ["read_personal_access_token"], boundary: { type: "user" } };

/** An app in this process, on the real clock, for filling and reading the database of a server process. */
export async function openBeside(env) {
  const app = await startApp({ env });
  app.clock.now = new Date();
  return app;
}

/** An admin who can sign in, a project, and the admin's token. */
export async function populate(app, options) {
  await app.import(
    {
      users: [{ username: "root", admin: true, password: PASSWORD }, { username: "dev" }],
      groups: [{ path: "acme", members: { root: "owner", dev: "developer" } }],
      projects: [{ path: "acme/api" }],
    },
    options,
  );
  return app.token("root", "api");
}

export async function signIn(server) {
  const { headers } = await server.call("POST /api/v1/session", { body: { login: "root", password: PASSWORD } });
  return { Cookie: headers["set-cookie"][0].split(";")[0], Origin: server.url };
}

/** The sum of a metric's series. `series` is the start of their lines, such as `name{label="value"`. */
export async function metric(server, series) {
  const { text } = await server.call("GET /api/metrics", { headers: { Authorization: `Bearer ${METRICS_TOKEN}` } });
  const lines = text.split("\n").filter((line) => line.startsWith(series));
  if (lines.length === 0) throw new Error(`There is no series ${series}`);
  return lines.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

/** Waits for an outcome. The time-out is generous, since it only has to tell slow from never. */
export async function until(what, isDone, timeoutMs = 60_000) {
  for (const deadline = Date.now() + timeoutMs; !(await isDone()); await sleep(50))
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}`);
}

/** What a reverse proxy sends when it asks about a clone of the project. */
export const CLONE = {
  "X-Original-Method": "GET",
  "X-Original-URI": "/acme/api.git/info/refs?service=git-upload-pack",
};

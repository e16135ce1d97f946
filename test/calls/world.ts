import { afterAll, expect } from "vitest";
import { createApi } from "@/lib/api/app";
import { AppError } from "@/lib/errors/app-error";
import { startApp } from "@/test/support/app";
import { servicesIn } from "@/test/support/in-transaction";
import { PASSWORD } from "@/test/support/team";

export const app = await startApp();
afterAll(() => app.close());
await app.import(
  {
    users: [
      { username: "root", admin: true },
      { username: "guest" },
      { username: "boss", password: PASSWORD },
      { username: "dev", password: PASSWORD },
    ],
    groups: [
      { path: "acme", members: { boss: "owner", dev: "developer" } },
      { path: "acme/core" },
      { path: "strict", members: { boss: "owner", dev: "developer" } },
      { path: "open", visibility: "public", members: { boss: "owner" } },
      { path: "vault" },
    ],
    projects: [
      { path: "acme/core/api" },
      { path: "acme/web", members: { guest: "guest" } },
      { path: "strict/app" },
      { path: "open/site", visibility: "public" },
      { path: "vault/keys" },
    ],
  },
  { sampleData: true },
);
export const [boss, dev] = [await app.token("boss", "api"), await app.token("dev", "api")];
export const [bossPage, devPage] = [await app.signIn("boss", PASSWORD), await app.signIn("dev", PASSWORD)];
export const [API, WEB, SITE, STRICT] = ["acme/core/api", "acme/web", "open/site", "strict/app"].map(
  (path) => `/projects/${encodeURIComponent(path)}`,
);
export const [api, web, acme] = await Promise.all(["acme/core/api", "acme/web", "acme"].map(app.place));

export async function made(request, body) {
  const reply = await app.call(request, { token: boss, body });
  expect(reply.status, JSON.stringify(reply.body)).toBeLessThan(300);
  return reply.body;
}
export const [job] = await made(`GET ${API}/jobs?scope=failed`);
const secretIssue = await made(`POST ${SITE}/issues`, { title: "Hush", confidential: true });
const snippet = await made(`POST ${SITE}/snippets`, {
  title: "A",
  file_name: "a",
  content: "a",
  visibility: "private",
});
const runner = await made("POST /user/runners", { project_id: web.id });
export const bot = await app.issue({ botOf: "acme/web", level: 30 }, [{ at: "acme/web", permissions: ["read_job"] }]);
await made(`POST ${WEB}/labels`, { name: "known", color: "#f00" });
await made("PUT /api/v1/groups/strict/rules", { forbidden_permissions: ["run_job"], require_approval: true });

export const suggest = async (calls, token = boss, more = {}) =>
  (await app.call("POST /api/v1/suggest", { token, body: { calls, ...more } })).body;
export const on = (place, ...permissions) => ({
  access: "selected_memberships",
  [`${place.type}_ids`]: [place.id],
  permissions,
});

/** Inside a transaction that is rolled back, so that each call meets the same data. */
const current = { ...app.services };
const inTransaction = createApi(current);
export async function run({ request, body }, token) {
  // After any other kind of error, the pool would replace the connection.
  const undo = new AppError("conflict", "undo");
  await app.db
    .transaction(async (tx) => {
      Object.assign(current, servicesIn(tx));
      undo.cause = await app.call(request, { token, body, api: inTransaction });
      throw undo;
    })
    .catch((error) => expect(error).toBe(undo));
  return undo.cause;
}

export const rest = (request, body, shows) => ({
  request,
  body,
  shows,
  text: `${request} ${body ? JSON.stringify(body) : ""}`,
});
export const graphql = (query, variables, shows) => ({
  request: "POST /api/graphql",
  body: { query, variables },
  shows,
  text: JSON.stringify({ query, variables }),
});
export const inApi = (fields) => graphql(`{ project(fullPath: "acme/core/api") { ${fields} } }`);

export const CALLS = [
  rest(`GET ${API}/jobs`),
  rest(`POST /projects/${api.id}/jobs/${job.id}/retry`),
  rest(`GET ${WEB}/pipelines/`),
  rest(`GET ${WEB}/labels`),
  rest("GET /groups/acme/labels"),
  rest("GET /groups/acme%2Fcore"),
  rest(`GET ${SITE}/issues`),
  rest(`PUT ${SITE}/issues/${secretIssue.iid}`, { title: "Hushed" }),
  rest(`GET ${SITE}/snippets/${snippet.id}`),
  rest(`POST ${WEB}/issues`, { title: "A", labels: "known" }),
  rest(`POST ${API}/issues`, { title: "A", labels: ["brand-new"] }),
  rest("POST /user/runners", { group_id: "acme" }),
  rest(`DELETE /runners/${runner.id}`),
  rest("GET /groups", undefined, "acme/core"),
  rest("GET /groups/acme/projects", undefined, "acme/web"),
  rest("GET /user"),
  rest("GET /personal_access_tokens/self"),
  rest(`GET /personal_access_tokens/${bot.id}`),
  rest(`PUT /api/v1${WEB}/parent`, { parent: "acme/core", dry_run: true }),
  inApi("__typename"),
  inApi("name group { parent { name } }"),
  inApi("issues { count nodes { author { name } labels { nodes { title } } project { __typename } } }"),
  inApi("pipelines { edges { node { jobs { nodes { name artifacts { count } } } } } }"),
  inApi("projectMembers { nodes { accessLevel { integerValue } ... on ProjectMember { user { name } } } }"),
  inApi("languages { name } runners { count } snippets { count } pipelineSchedules { count }"),
  graphql('{ group(fullPath: "acme") { projects { nodes { fullPath jobs { count } } } } }', undefined, "acme/web"),
  graphql("query ($id: CiRunnerID!) { runner(id: $id) { paused } metadata { version } }", {
    id: `gid://gitlab/Ci::Runner/${runner.id}`,
  }),
  graphql(
    `{ issue(id: "gid://gitlab/Issue/${secretIssue.id}") { title } currentUser { userPreferences { issuesSort } } }`,
  ),
  graphql("mutation ($input: CreateIssueInput!) { createIssue(input: $input) { errors issue { title } } }", {
    input: { projectPath: "acme/web", title: "A", labels: ["fresh"] },
  }),
  graphql(`mutation { jobRetry(input: {id: "gid://gitlab/Ci::Build/${job.id}"}) { errors } }`),
];

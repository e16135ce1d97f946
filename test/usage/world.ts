import { afterAll } from "vitest";
import { startApp } from "@/test/support/app";
import { PASSWORD } from "@/test/support/team";

export const app = await startApp();
afterAll(() => app.close());

export const [API, WEB, DOCS, DOCK] = ["acme/api", "acme/web", "open/docs", "harbor/dock"];
const person = (username, more) => ({ username, password: PASSWORD, ...more });
await app.import(
  {
    users: [person("root", { admin: true }), person("dev"), person("eve")],
    groups: [
      { path: "acme", members: { dev: "maintainer" } },
      { path: "harbor", members: { dev: "developer", eve: "owner" } },
      { path: "open", visibility: "public" },
      { path: "vault" },
    ],
    projects: [
      { path: API },
      { path: WEB },
      { path: DOCK },
      { path: DOCS, visibility: "public", members: { dev: "guest" } },
      { path: "vault/keys" },
    ],
  },
  { sampleData: true },
);

export const as = {};
for (const name of ["root", "dev", "eve"]) as[name] = { headers: await app.signIn(name, PASSWORD) };
export const id = {};
for (const path of [API, WEB, DOCS, DOCK, "acme", "harbor", "vault/keys"]) id[path] = (await app.place(path)).id;

export const at = (path, ...permissions) => ({ at: path, permissions });
export const everywhere = (...permissions) => ({ access: "all_memberships", permissions });
export const onProject = (path, ...permissions) => ({
  access: "selected_memberships",
  project_ids: [id[path]],
  permissions,
});

/** A call with the token. `{acme/api}` in its path stands for that place's id. */
export const use = (token, request, options) =>
  app.call(
    request.replace(/\{(.+?)\}/g, (_, path) => id[path]),
    { token: token.secret, ...options },
  );
export const graphql = (token, query) => use(token, "POST /api/graphql", { body: { query } });

export const advice = async (token, who = "dev") =>
  (await app.call(`GET /api/v1/tokens/${token.id}/advice`, as[who])).body;
export const page = async (token, name, who = "dev") =>
  (await app.call(`GET /api/v1/pages/tokens/${token.id}/${name}`, as[who])).body;
export const post = (token, name, body, who = "dev") =>
  app.call(`POST /api/v1/pages/tokens/${token.id}/${name}`, { ...as[who], body });
export const outcome = ({ status, body }) => `${status} ${body.reason ?? ""}`.trim();

export async function shrink(token, who) {
  const view = await page(token, "shrink", who);
  return post(token, "shrink", { version: view.token.version, fingerprint: view.proposal.fingerprint }, who);
}

export const chosen = (additions) =>
  additions.map(({ name, access, place }) => ({ name, access, place_id: place?.id ?? null }));

/** Runs `work` while a group, or the instance, has these rules. */
export async function withRules(where, rules, work) {
  const put = (body) =>
    app.call(`PUT /api/v1/${where === "instance" ? "admin" : `groups/${id[where]}`}/rules`, { ...as.root, body });
  const { status } = await put(rules);
  if (status !== 200) throw new Error(`Saving the rules answered ${status}`);
  try {
    await work();
  } finally {
    await put(Object.fromEntries(Object.keys(rules).map((name) => [name, null])));
  }
}

export const later = (hours) => {
  app.clock.now = new Date(app.clock.now.getTime() + hours * 3_600_000);
};

export const JOBS = "GET /api/v4/projects/:id/jobs";
export const jobs = (token, path = API, options = {}) => use(token, `GET /projects/{${path}}/jobs`, options);
export const pipelines = (token, path = API, options = {}) => use(token, `GET /projects/{${path}}/pipelines`, options);
export const paths = async (token, request) => (await use(token, request)).body.map((row) => row.path_with_namespace);

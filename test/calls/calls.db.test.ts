import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { vocabularyOf } from "@/lib/api/calls/vocabulary";
import { operationsOf } from "@/lib/api/operations";
import { readCalls } from "@/lib/calls/read-calls";
import { AppError } from "@/lib/errors/app-error";
import { startApp } from "@/test/support/app";
import { servicesIn } from "@/test/support/in-transaction";
import { dump, PASSWORD } from "@/test/support/team";

const app = await startApp();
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
const [boss, dev] = [await app.token("boss", "api"), await app.token("dev", "api")];
const [bossPage, devPage] = [await app.signIn("boss", PASSWORD), await app.signIn("dev", PASSWORD)];
const [API, WEB, SITE, STRICT] = ["acme/core/api", "acme/web", "open/site", "strict/app"].map(
  (path) => `/projects/${encodeURIComponent(path)}`,
);
const [api, web, acme] = await Promise.all(["acme/core/api", "acme/web", "acme"].map(app.place));

async function made(request, body) {
  const reply = await app.call(request, { token: boss, body });
  expect(reply.status, JSON.stringify(reply.body)).toBeLessThan(300);
  return reply.body;
}
const [job] = await made(`GET ${API}/jobs?scope=failed`);
const secretIssue = await made(`POST ${SITE}/issues`, { title: "Hush", confidential: true });
const snippet = await made(`POST ${SITE}/snippets`, {
  title: "A",
  file_name: "a",
  content: "a",
  visibility: "private",
});
const runner = await made("POST /user/runners", { project_id: web.id });
const bot = await app.issue({ botOf: "acme/web", level: 30 }, [{ at: "acme/web", permissions: ["read_job"] }]);
await made(`POST ${WEB}/labels`, { name: "known", color: "#f00" });
await made("PUT /api/v1/groups/strict/rules", { forbidden_permissions: ["run_job"], require_approval: true });

const suggest = async (calls, token = boss, more = {}) =>
  (await app.call("POST /api/v1/suggest", { token, body: { calls, ...more } })).body;
const on = (place, ...permissions) => ({
  access: "selected_memberships",
  [`${place.type}_ids`]: [place.id],
  permissions,
});

/** Inside a transaction that is rolled back, so that each call meets the same data. */
const current = { ...app.services };
const inTransaction = createApi(current);
async function run({ request, body }, token) {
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

const rest = (request, body, shows) => ({
  request,
  body,
  shows,
  text: `${request} ${body ? JSON.stringify(body) : ""}`,
});
const graphql = (query, variables, shows) => ({
  request: "POST /api/graphql",
  body: { query, variables },
  shows,
  text: JSON.stringify({ query, variables }),
});
const inApi = (fields) => graphql(`{ project(fullPath: "acme/core/api") { ${fields} } }`);

const CALLS = [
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

describe("a suggestion", () => {
  async function allPass(calls, granular_scopes) {
    const kept = granular_scopes.filter(({ permissions }) => permissions.length > 0);
    // A token cannot be empty, so one that needs nothing holds something that no call here uses.
    const body = { name: "t", granular_scopes: [...kept, { access: "user", permissions: ["delete_snippet"] }] };
    const { token } = await made("POST /user/personal_access_tokens", body);
    for (const call of calls) {
      const reply = await run(call, token);
      if (reply.status >= 300 || reply.body.errors || !JSON.stringify(reply.body).includes(call.shows ?? ""))
        return `${call.text}: ${JSON.stringify(reply.body)}`;
    }
    return true;
  }

  async function holds(calls) {
    const { granular_scopes, unmatched, refused } = await suggest(calls.map(({ text }) => text).join("\n"));
    expect({ unmatched, refused }).toEqual({ unmatched: [], refused: [] });
    expect(await allPass(calls, granular_scopes)).toBe(true);
    const apart = granular_scopes.flatMap(({ project_ids = [], group_ids = [], ...scope }) =>
      scope.access === "selected_memberships"
        ? [
            ...project_ids.map((id) => ({ ...scope, project_ids: [id] })),
            ...group_ids.map((id) => ({ ...scope, group_ids: [id] })),
          ]
        : scope,
    );
    for (const scope of apart) {
      for (const name of scope.permissions) {
        const fewer = { ...scope, permissions: scope.permissions.filter((other) => other !== name) };
        const outcome = await allPass(
          calls,
          apart.map((other) => (other === scope ? fewer : other)),
        );
        expect(outcome, `${name} is spare in ${JSON.stringify(apart)}`).not.toBe(true);
      }
    }
  }

  test.each(CALLS.map((call) => [call.text, call]))("passes %s when it is run, and no less would", (_, call) =>
    holds([call]),
  );

  test("passes any mix of calls when they are run, and no less would", () =>
    fc.assert(fc.asyncProperty(fc.shuffledSubarray(CALLS, { minLength: 2, maxLength: 5 }), holds), {
      seed: 1,
      numRuns: 8,
    }));

  test("knows every operation that a token can call", async () => {
    const operations = operationsOf(app.services.routes).filter(({ route }) => !route.internal);
    const { problems } = await suggest(operations.map(({ name }) => name).join("\n"));
    expect(problems.filter(({ problem }) => !/must be picked/.test(problem))).toEqual([]);
  });

  test("has the fixed shape, and says which call needs each permission", async () => {
    expect(await suggest(`GET ${API}/jobs\nGET ${WEB}/jobs\nnot a call`)).toMatchObject({
      granular_scopes: [{ access: "selected_memberships", permissions: ["read_job"], project_ids: [web.id, api.id] }],
      unmatched: ["not a call"],
      needed_by: [
        { permission: "read_job", place_id: web.id, calls: [`GET /api/v4${WEB}/jobs`] },
        { place_id: api.id },
      ],
    });
  });

  test("says the same of a hidden place as of none", async () => {
    const ask = async (path) =>
      JSON.stringify(
        await suggest(
          `GET /projects/${encodeURIComponent(path)}/jobs\n{ project(fullPath: "${path}") { name } }\ngit clone https://h/${path}`,
          dev,
        ),
      ).replaceAll(path.slice(-4), "NAME");
    expect(await ask("vault/keys")).toBe(await ask("vault/nope"));
    expect(JSON.parse(await ask("vault/keys"))).toMatchObject({ granular_scopes: [], unmatched: { length: 3 } });
  });

  test("says what a role or a rule refuses, and can still be created", async () => {
    const { granular_scopes, refused } = await suggest(
      `PUT ${WEB}\nPOST ${STRICT}/jobs/1/retry\nGET ${STRICT}/jobs`,
      dev,
    );
    expect(refused.map(({ line, reason }) => [line, reason])).toEqual([
      [1, "role_too_low"],
      [2, "policy_violation"],
      [3, "pending_approval"],
    ]);
    const created = await app.call("POST /user/personal_access_tokens", {
      token: dev,
      body: { name: "t", granular_scopes },
    });
    expect(created.status).toBe(201);
  });

  test("says what a handler refuses to a role", async () => {
    const guest = await app.token("guest", "api");
    for (const call of [
      rest(`POST ${WEB}/issues`, { title: "A", labels: "known" }),
      rest(`GET /personal_access_tokens/${bot.id}`),
    ]) {
      expect((await run(call, guest)).status).toBeGreaterThan(400);
      expect((await suggest(call.text, guest)).refused).toMatchObject([{ reason: "role_too_low" }]);
    }
  });

  test("waits for a placeholder to be filled in", async () => {
    const call = "GET /projects/:id/jobs";
    expect(await suggest(call)).toMatchObject({
      granular_scopes: [],
      unmatched: ["GET /api/v4/projects/:id/jobs"],
      to_pick: [{ placeholder: "id", type: "project", permissions: ["read_job"] }],
    });
    const { granular_scopes } = await suggest(call, boss, { places: { id: ["acme/web", api.id] } });
    expect(granular_scopes).toMatchObject([{ project_ids: [web.id, api.id] }]);
    expect(await suggest(call, boss, { places: { idd: "acme/web" } })).toMatchObject({ field: "places.idd" });
  });

  test("mends a real denial, of REST or GraphQL", async () => {
    const token = await app.token("boss", [{ at: "acme/core/api", permissions: ["read_job"] }]);
    const denials = [await run(CALLS[1], token), await run(inApi("name"), token)].map(({ body }) =>
      JSON.stringify(body, null, 2),
    );
    expect((await suggest(denials.join("\n"))).granular_scopes).toEqual([on(api, "read_project", "run_job")]);
    const unplaced = JSON.stringify((await run(CALLS[2], token)).body);
    expect(await suggest(`${CALLS[2].text}\n${unplaced}`)).toMatchObject({
      granular_scopes: [on(web, "read_pipeline")],
      unmatched: [],
    });
  });

  test("serves outside APIs, whose own check then passes", async () => {
    const calls = `git push https://h/acme/web.git\ngitlab-graphql: mutation JobRetry on acme/web`;
    const { granular_scopes } = await suggest(calls);
    expect(granular_scopes).toEqual([on(web, "push_code", "run_job")]);
    const { token } = await made("POST /user/personal_access_tokens", { name: "t", granular_scopes });
    const body = {
      api: "gitlab-graphql",
      operation: { kind: "mutation", name: "JobRetry" },
      boundary: { type: "project", id: web.id },
    };
    expect((await app.call("POST /api/v1/check", { token, body })).body.allowed).toBe(true);
  });
});

describe("a suggestion to a token", () => {
  const maker = (...more) =>
    app.token("dev", [{ access: "user", permissions: ["create_personal_access_token"] }, ...more]);

  test("says the same of a place that it does not reach as of none, and names the permissions", async () => {
    const token = await maker();
    const ask = async (name, more) => {
      const calls = [
        `PUT /projects/acme%2F${name}`,
        `{ project(fullPath: "acme/${name}") { jobs { count } group { parent { name } } } }`,
        `git push https://h/acme/${name}.git`,
        `gitlab-graphql: mutation JobRetry on acme/${name}`,
        `PUT /api/v1/projects/acme%2F${name}/parent {"parent": "acme"}`,
        "GET /projects/:id/jobs",
      ];
      return JSON.stringify(await suggest(calls.join("\n"), token, more)).replaceAll(name, "NAME");
    };
    expect(await ask("web")).toBe(await ask("nope"));
    const reply = JSON.parse(await ask("web"));
    expect(reply).toMatchObject({ granular_scopes: [], needed_by: [], refused: [], to_pick: [{ placeholder: "id" }] });
    expect(reply.problems[0].problem).toMatch(/no project that this token reaches.* update_project/);
    expect(await ask("web", { places: { id: "acme/web" } })).toBe(await ask("nope", { places: { id: "acme/nope" } }));
  });

  test("gives ids and the owner's role where it reaches, and only ids on a public place", async () => {
    const token = await maker({ at: "acme/web", permissions: ["read_job"] });
    const site = await app.place("open/site");
    const { granular_scopes, refused, problems } = await suggest(`PUT ${WEB}\nPUT ${SITE}\nPUT ${API}`, token);
    expect(granular_scopes[0].project_ids.toSorted()).toEqual([web.id, site.id].sort());
    expect(refused).toMatchObject([{ line: 1, reason: "role_too_low" }]);
    expect(problems).toMatchObject([{ line: 3 }]);
  });
});

describe("would this work", () => {
  const vocabulary = vocabularyOf(app.services);
  const ask = (text, about, headers = devPage) =>
    app.call("POST /api/v1/pages/calls/explain", {
      headers,
      body: { ...about, calls: readCalls(text, vocabulary).calls },
    });
  async function outcome(...question) {
    const [{ verdict, checks }] = (await ask(...question)).body.explained;
    const failed = checks.find(({ reason }) => reason);
    return [verdict, failed?.reason, failed?.steps.findIndex(({ state }) => state === "failed")];
  }

  test("agrees with the real call, for a token and for its draft", async () => {
    const granular_scopes = [on(api, "read_job", "run_job", "read_project"), on(acme, "read_label", "read_work_item")];
    const { id, token } = await made("POST /user/personal_access_tokens", { name: "t", granular_scopes });
    const seen = new Set();
    for (const call of CALLS.filter(({ shows }) => !shows)) {
      const { status, body } = await run(call, token);
      const [verdict] = await outcome(call.text, { token_id: id }, bossPage);
      expect([call.text, verdict]).toEqual([call.text, status < 300 && !body.errors ? "works" : "refused"]);
      expect((await outcome(call.text, { draft: { granular_scopes } }, bossPage))[0]).toBe(verdict);
      seen.add(verdict);
    }
    expect(seen.size).toBe(2);
  });

  test("shows the step that fails, and leaves no trace", async () => {
    const scopes = [
      { at: "acme/web", permissions: ["read_job", "update_project"] },
      { at: "strict/app", permissions: ["read_job"] },
    ];
    const about = { token_id: (await app.issue("dev", scopes, { allowed_ips: ["10.0.0.0/8"] })).id };
    await app.services.decisions.flush(app.db);
    const before = await dump(app.db);
    for (const [text, more, ...expected] of [
      [`GET ${WEB}/jobs`, {}, "works", undefined, undefined],
      [`GET ${WEB}/jobs`, { address: "11.0.0.1" }, "refused", "ip_not_allowed", 1],
      ["GET /projects/vault%2Fkeys/jobs", {}, "refused", "not_found", 2],
      [`POST ${STRICT}/jobs/1/retry`, {}, "refused", "policy_violation", 3],
      [`GET ${API}/jobs`, {}, "refused", "outside_boundary", 4],
      [`POST ${WEB}/jobs/1/retry`, {}, "refused", "missing_permission", 5],
      [`GET ${STRICT}/jobs`, {}, "refused", "pending_approval", 6],
      [`PUT ${WEB}`, {}, "refused", "role_too_low", 7],
      ["GET /projects", {}, "partly", "outside_boundary", 4],
      ['{ group(fullPath: "open") { projects { nodes { name } } } }', {}, "partly", "outside_boundary", 4],
      ['{ group(fullPath: "open") { projects { nodes { jobs { count } } } } }', {}, "refused", "outside_boundary", 4],
      ["git clone https://h/acme/web.git", {}, "refused", "missing_permission", 5],
    ])
      expect([text, ...(await outcome(text, { ...about, ...more }))]).toEqual([text, ...expected]);
    await app.services.decisions.flush(app.db);
    expect(await dump(app.db)).toEqual(before);
  });

  test("judges a bot by its own role and home, and only for those who manage it", async () => {
    const draft = { granular_scopes: [on(web, "read_job", "update_project")] };
    const asBot = (access_level) => ({ draft, bot: { type: "project", id: web.id, access_level } });
    expect(await outcome(`PUT ${WEB}`, asBot(40), bossPage)).toContain("works");
    expect(await outcome(`PUT ${WEB}`, asBot(30), bossPage)).toContain("role_too_low");
    expect(await outcome(`GET ${API}/jobs`, asBot(40), bossPage)).toContain("not_found");
    expect(await outcome(`PUT ${WEB}`, { token_id: bot.id, draft }, bossPage)).toContain("role_too_low");
    expect((await ask(`PUT ${WEB}`, asBot(30))).status).toBe(403);
    expect((await ask(`PUT ${WEB}`, { token_id: bot.id })).status).toBe(404);
  });
});

describe("a token's check of itself", () => {
  const NEEDS = ["GET /projects/:project/jobs", "POST /projects/:project/jobs/:job/retry"];
  const check = async (grant, calls = NEEDS, places) =>
    (await app.call("POST /api/v1/check/needs", { token: await app.token("dev", grant), body: { calls, places } }))
      .body;
  const lacks = ({ calls }) =>
    calls.flatMap(({ problems }) => problems.map(({ missing, where }) => `${missing} on ${where}`));
  const excess = (reply) => reply.excess.map(({ permission, where, kind }) => `${permission} on ${where}: ${kind}`);
  const exact = { at: "acme/web", permissions: ["read_job", "run_job"] };

  test("passes an exact token, whose places fill the placeholders", async () => {
    expect(await check([exact])).toMatchObject({
      sufficient: true,
      excess: [],
      guessed: [{ placeholder: "project", places: ["acme/web"] }],
    });
  });

  test("names all that is lacking, and all that is spare or too wide", async () => {
    const reply = await check(
      [
        { at: "acme", permissions: ["read_job"] },
        { at: "acme/web", permissions: ["read_code"] },
      ],
      [...NEEDS, "GET /user", "GET /nowhere"],
      { project: "acme/web" },
    );
    expect(reply).toMatchObject({ sufficient: false, unmatched: [{ line: 4 }] });
    expect(lacks(reply)).toEqual(["run_job on acme/web", "read_user on the user boundary"]);
    expect(excess(reply)).toEqual(["read_job on acme: too_wide", "read_code on acme/web: unused"]);
    expect(await check("api")).toMatchObject({ sufficient: true, excess: [{ permission: "api", kind: "legacy" }] });
  });

  test("takes a list as served by the places that the token has", async () => {
    expect(await check([{ at: "acme/web", permissions: ["read_project"] }], ["GET /projects"])).toMatchObject({
      sufficient: true,
      excess: [],
    });
    expect(lacks(await check([exact], ["GET /projects"]))).toEqual(["read_project on any project"]);
  });

  test("does not tell the path of a place outside the token", async () => {
    const reply = await check(
      [exact],
      [`GET /projects/${api.id}/jobs`, `{ project(fullPath: "acme/web") { group { name } } }`],
    );
    expect(lacks(reply)).toEqual(["read_job on the project of call 1", "read_group on the group of call 2"]);
  });

  test("confirms no guess about a place outside the token", async () => {
    const problems = async (call) => (await check([exact], [call])).calls[0].problems;
    const withJob = (path) =>
      `mutation { jobRetry(input: {id: "gid://gitlab/Ci::Build/${job.id}"}) { errors } createIssue(input: {projectPath: "${path}"}) { errors } }`;
    const wheres = async (call) => (await problems(call)).map(({ where }) => where);
    expect(await wheres(`POST /projects/${api.id}/issues?labels=acme/core/api`)).toEqual(["the project of call 1"]);
    expect(await wheres(withJob("acme/core/api"))).toEqual(["the project of call 1", "acme/core/api"]);
    expect(await wheres(`GET ${API}/jobs`)).toEqual(["acme/core/api"]);

    const twoGroups = (path) =>
      `{ a: group(fullPath: "${path}") { name } b: project(fullPath: "acme/web") { group { name } } }`;
    expect(await problems(twoGroups("acme"))).toHaveLength((await problems(twoGroups("acme/core"))).length);
    const move = (parent) => problems(`PUT /api/v1/projects/${api.id}/parent {"parent": "${parent}"}`);
    expect(await move("acme/core")).toHaveLength((await move("acme")).length);
    const above = (path) => problems(`{ group(fullPath: "${path}") { parent { name } } }`);
    expect(await above("acme/core")).toHaveLength((await above("acme")).length);
  });

  test("does not tell whose a token is, unless the call itself would", async () => {
    const own = await app.issue("dev", [exact]);
    const ask = async (grant, { id }) => {
      const [{ problems, notes }] = (await check(grant, [`GET /personal_access_tokens/${id}`])).calls;
      return { problems, notes };
    };
    expect(await ask([exact], own)).toEqual(await ask([exact], bot));
    const reader = [{ access: "user", permissions: ["read_personal_access_token"] }];
    expect([(await ask(reader, own)).problems, (await ask(reader, bot)).problems]).toMatchObject([[], [{}]]);
  });

  test("does not tell the owner's role outside the token", async () => {
    const token = await app.token("guest", [{ access: "user", permissions: ["read_user"] }]);
    const body = { calls: [`POST ${WEB}/issues?labels=known`] };
    const { calls } = (await app.call("POST /api/v1/check/needs", { token, body })).body;
    expect(calls[0].problems.map(({ reason }) => reason)).toEqual(["outside_boundary"]);
  });
});

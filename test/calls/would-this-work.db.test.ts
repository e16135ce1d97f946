import { describe, expect, test } from "vitest";
import { vocabularyOf } from "@/lib/api/calls/vocabulary";
import { readCalls } from "@/lib/calls/read-calls";
import { dump } from "@/test/support/team";
import { API, acme, api, app, bossPage, bot, CALLS, devPage, job, made, on, run, STRICT, WEB, web } from "./world";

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

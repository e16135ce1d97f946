import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { operationsOf } from "@/lib/api/operations";
import {
  API,
  api,
  app,
  boss,
  bot,
  CALLS,
  dev,
  inApi,
  made,
  on,
  rest,
  run,
  SITE,
  STRICT,
  suggest,
  WEB,
  web,
} from "./world";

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

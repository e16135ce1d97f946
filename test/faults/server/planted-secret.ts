import { readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { MASK } from "@/lib/tokens/mask-secrets";
import { CHECK, CLONE, METRICS_TOKEN, NARROW } from "@/test/faults/installation";
import { dump } from "@/test/support/team";

const PAGES = readdirSync(new URL("../../../app", import.meta.url), { recursive: true })
  .filter((file) => file.endsWith("page.tsx"))
  .map((file) => `/${file.replace(/\(.*?\)\/|\/?page\.tsx$/g, "").replace("[kind]", "groups")}`);

export function plantedSecret(live) {
  const planted = {};
  const seen = [];

  async function call(line, options) {
    const reply = await live.server.call(line, options);
    seen.push([line.replaceAll(planted.token, "SECRET"), reply.text + JSON.stringify(reply.headers)]);
    return reply;
  }

  /** Its random part, in any letter case. The last four characters are kept on purpose. */
  const holdsSecret = (text) => text.toLowerCase().includes(planted.token.slice(10, 40).toLowerCase());
  const leaks = (texts) => texts.filter(([, text]) => holdsSecret(text)).map(([where]) => where);

  beforeAll(async () => {
    const body = { name: "planted", scopes: ["api"] };
    const made = await live.server.call("POST /api/v4/user/personal_access_tokens", { headers: live.session, body });
    Object.assign(planted, made.body);
    expect(holdsSecret(made.text)).toBe(true);
  });

  test("works wherever a token may be sent", async () => {
    const { token } = planted;
    const basic = `Basic ${btoa(`git:${token}`)}`;
    for (const [line, options] of [
      ["GET /api/v4/projects", { token }],
      ["GET /api/v4/projects", { headers: { Authorization: `Bearer ${token}` } }],
      ["GET /api/v4/projects", { headers: { Authorization: basic } }],
      [`GET /api/v4/projects?private_token=${token}&access_token=${token}`],
      ["POST /api/v1/check", { token, body: CHECK }],
      ["POST /api/v4/admin/token", { body: { token, private_token: token } }],
      ["GET /api/v1/forward-auth/git", { headers: { ...CLONE, Authorization: basic } }],
    ])
      expect((await call(line, options)).status, line).toBe(200);
  });

  test("is masked where it does not belong", async () => {
    const { token, id } = planted;
    const headers = { "User-Agent": token, Referer: token, "X-Request-Id": token, "X-Forwarded-For": token };
    const send = (line, body, more) => call(line, { token, body, headers: { ...headers, ...more } });
    const text = `see ${token}`;
    const fields = { name: token, description: text, approval_reason: text, granular_scopes: NARROW };
    const made = await send("POST /api/v4/user/personal_access_tokens", fields);
    expect(made.body).toMatchObject({ name: MASK, description: `see ${MASK}` });
    const input = `{ name: "${token}", description: $token, granularScopes: [{ access: USER, permissions: ["read_user"] }] }`;
    const query = `mutation($token: String) { personalAccessTokenCreate(input: ${input}) { token } }`;
    expect((await send("POST /api/graphql", { query, variables: { token } })).body.errors).toBeUndefined();

    for (const [line, body, more] of [
      [`PATCH /api/v1/tokens/${id}`, { description: text }],
      [`POST /api/v4/personal_access_tokens/${made.body.id}/rotate`, {}, { "Idempotency-Key": token }],
      ["POST /api/v4/projects/acme%2Fapi/issues", { title: text, description: text }],
      ["POST /api/v1/suggest", { calls: `curl -H "PRIVATE-TOKEN: ${token}" /api/v4/projects/${token}/jobs\n${token}` }],
      [`GET /api/v4/personal_access_tokens?search=${token}`],
    ])
      expect((await send(line, body, more)).status, line).toBeLessThan(300);

    await send("GET /api/v4/user", undefined, { Sudo: token });
    await send("POST /api/v1/session", { login: token, password: token });
    await send("POST /api/v1/check", { permissions: [token], boundary: { type: "project", id: token } });
    await send("POST /api/v1/check", { ...CHECK, boundary: { type: "project", id: token } });
    await send("POST /api/v1/check", { api: token, operation: { kind: token, name: token }, [token]: 1 });
    await send(`GET /api/v1/forward-auth/${token}`, undefined, CLONE);
    for (const uri of [`/${token}.git/info/refs?service=git-upload-pack`, `/${token}`, `/a/../${token}?${token}`])
      await send("GET /api/v1/forward-auth/git", undefined, { ...CLONE, "X-Original-URI": uri });
    await send(`GET /api/${token}`);
    await send(`GET /api/v4/projects/${token}/jobs`);
    await send(`GET /api/v4/projects/%ZZ${token}`);
    expect(leaks(seen)).toEqual([]);
  });

  test("is in no page or export, even when it is in the address", async () => {
    const { token, id } = planted;
    const headers = { ...live.session, Referer: token, "User-Agent": token };
    for (const page of PAGES) {
      const path = page.replace("[id]", page.includes("groups") ? (await live.app.place("acme")).id : id);
      const { location } = (await call(`GET ${path}?search=${token}&name=${token}`, { headers })).headers;
      expect((await call(`GET ${location}`, { headers })).status, page).toBeLessThan(400);
    }
    await call(`GET /tokens/${token}`, { headers });
    await call(`GET /tokens?search=${token}`);

    const exports = live.app.services.routes.filter(({ path }) => /\.(csv|jsonl?)$/.test(path));
    for (const { base, path } of exports) await call(`GET ${base}${path.replace(":id", "acme")}`, { headers });
    expect(seen.find(([line]) => line.endsWith("/admin/tokens.csv"))[1]).toContain(MASK);
    expect(leaks(seen)).toEqual([]);
  });

  test("nor, once it has been reported and the server has stopped, in any table, metric or log", async () => {
    const { token } = planted;
    expect((await call("POST /api/v1/revoke", { body: { token } })).body.outcome).toBe("revoked");
    await call("GET /api/v4/user", { token });
    await call("GET /api/metrics", { headers: { Authorization: `Bearer ${METRICS_TOKEN}` } });
    await live.stop();

    const tables = Object.entries(await dump(live.app.db)).map(([name, rows]) => [name, rows.join()]);
    expect(leaks([...seen, ...tables, ...Object.entries(live.server.output)])).toEqual([]);
    // The log's own filter is a last resort, and had nothing to do.
    expect(live.server.output.stderr).not.toContain("[removed]");
  });
}

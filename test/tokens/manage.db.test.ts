import { beforeAll, describe, expect, test } from "vitest";
import { ORIGIN } from "@/test/support/app";
import { historyOfOne, sharedApp, TEAM } from "@/test/support/team";

const app = sharedApp({ directory: { ...TEAM, users: [...TEAM.users, { username: "lister" }] } });
const TOKENS = "/personal_access_tokens";
const MANAGE = ["read_personal_access_token", "revoke_personal_access_token"];
const at = (time) => Object.assign(app.clock, { now: new Date(time) });

describe("the list", () => {
  let token = "";
  let filter = "";
  beforeAll(async () => {
    const issue = (name, expires_at) => app.token("lister", "api", { name, expires_at });
    at("2030-06-01T00:00:00Z");
    const expired = await issue("b-expired", "2030-06-15");
    at("2030-06-02T10:00:00Z");
    const revoked = await issue("C-revoked", "2030-09-01");
    await app.call(`GET ${TOKENS}/self`, { token: expired });
    at("2030-06-03T00:00:00Z");
    await issue("a_100%", "2030-08-01");
    await app.call(`DELETE ${TOKENS}/self`, { token: revoked });
    at("2030-06-15T12:00:00Z");
    token = await app.token("root", "api");
    filter = `user_id=${(await app.user("lister")).id}`;
  });

  // Each token is known by its first letter.
  test.each([
    ["", "aCb"],
    ["revoked=true", "C"],
    ["revoked=False", "ab"],
    ["state=active", "a"],
    ["state=inactive", "Cb"],
    ["state=inactive&revoked=false", "b"],
    ["state=&search=", "aCb"],
    ["search=c-REV", "C"],
    ["search=%25", "a"],
    ["search=_", "a"],
    ["created_before=2030-06-02", "b"],
    ["created_before=2030-06-02T10:00:00Z", "Cb"],
    ["created_after=2030-06-02T12:00:00%2B02:00", "aC"],
    ["created_after=2030-06-02T10:00:00.001", "a"],
    ["last_used_before=2030-06-02T10:00:00Z", "b"],
    ["last_used_after=2030-06-03", "C"],
    ["expires_before=2030-08-01", "b"],
    ["expires_after=2030-08-01", "aC"],
    ["sort=created_asc", "bCa"],
    ["sort=created_desc", "aCb"],
    ["sort=expires_asc", "baC"],
    ["sort=expires_desc", "Cab"],
    ["sort=last_used_asc", "abC"],
    ["sort=last_used_desc", "Cba"],
    ["sort=name_asc", "abC"],
    ["sort=name_desc", "Cba"],
  ])("?%s gives %s", async (query, initials) => {
    const { body, headers } = await app.call(`GET ${TOKENS}?${filter}&${query}`, { token });
    expect(body.map(({ name }) => name[0]).join("")).toBe(initials);
    expect(headers.get("x-total")).toBe(String(initials.length));
  });

  test.each([
    ["revoked=maybe", "revoked is invalid"],
    ["state=dead", "state does not have a valid value"],
    ["sort=size", "sort does not have a valid value"],
    ["created_before=yesterday", "created_before is invalid"],
    ["expires_after=0000-01-01", "expires_after is invalid"],
    ["user_id=me", "user_id is invalid"],
    ["page=-1", "page is invalid"],
    ["page=99999999999", "page is invalid"],
  ])("?%s is refused", async (query, error) => {
    expect(await app.call(`GET ${TOKENS}?${query}`, { token })).toMatchObject({ status: 400, body: { error } });
  });

  test("pages with GitLab's headers, whose links keep the filters and drop the secret", async () => {
    const { body, headers } = await app.call(`GET ${TOKENS}?${filter}&private_token=${token}&page=2&per_page=1`);
    const link = (page, rel) => `<${ORIGIN}/api/v4${TOKENS}?${filter}&page=${page}&per_page=1>; rel="${rel}"`;
    expect(body).toMatchObject([{ name: "C-revoked", revoked: true, active: false }]);
    expect(Object.fromEntries(headers)).toMatchObject({
      "x-page": "2",
      "x-per-page": "1",
      "x-prev-page": "1",
      "x-next-page": "3",
      "x-total": "3",
      "x-total-pages": "3",
      link: [link(1, "prev"), link(3, "next"), link(1, "first"), link(3, "last")].join(", "),
    });
  });

  test("caps per_page at 100, and is empty past the end", async () => {
    const { body, headers } = await app.call(`GET ${TOKENS}?per_page=500&page=2147483647`, { token });
    expect([body, headers.get("x-per-page"), headers.get("x-next-page")]).toEqual([[], "100", ""]);
  });
});

describe("other people's tokens", () => {
  const instance = { access: "instance", permissions: MANAGE };
  const user = { access: "user", permissions: MANAGE };

  test.each([
    ["a user", "dev", "api", 401],
    ["a user with an instance scope", "dev", [user, instance], 401],
    ["an admin's narrow token", "root", [user], 403],
  ])("are out of reach for %s, who cannot tell whether they exist", async (_title, owner, grant, status) => {
    const theirs = await app.issue("eve", "api");
    const { secret: token, userId } = await app.issue(owner, grant);
    for (const method of ["GET", "DELETE"]) {
      const reply = await app.call(`${method} ${TOKENS}/${theirs.id}`, { token });
      expect(reply.status).toBe(status);
      expect((await app.call(`${method} ${TOKENS}/99999`, { token })).body).toEqual(reply.body);
    }
    expect((await app.call(`GET ${TOKENS}?user_id=${theirs.userId}`, { token })).status).toBe(status);
    const { body } = await app.call(`GET ${TOKENS}`, { token });
    expect(new Set(body.map((each) => each.user_id))).toEqual(new Set([userId]));
    expect((await app.call(`GET ${TOKENS}/self`, { token: theirs.secret })).status).toBe(200);
  });

  test("are in reach for an admin's token with an instance scope", async () => {
    const theirs = await app.issue("eve", "api");
    const token = await app.token("root", [user, instance]);
    expect((await app.call(`GET ${TOKENS}`, { token })).body.map(({ id }) => id)).toContain(theirs.id);
    expect((await app.call(`DELETE ${TOKENS}/${theirs.id}`, { token })).status).toBe(204);
    expect((await app.call(`GET ${TOKENS}/${theirs.id}`, { token })).body.revoked).toBe(true);
    expect((await app.call(`GET ${TOKENS}/99999`, { token })).status).toBe(404);
  });
});

test("any token shows and revokes itself, and is refused from the next request", async () => {
  const { id, secret: token } = await app.issue("dev", [{ at: "acme/api", permissions: ["read_job"] }]);
  const { body } = await app.call(`GET ${TOKENS}/self`, { token });
  expect(body.id).toBe(id);
  expect(body).not.toHaveProperty("token");
  expect((await app.call(`GET ${TOKENS}/${id}`, { token })).body.reason).toBe("outside_boundary");
  expect(await app.call(`DELETE ${TOKENS}/self`, { token, body: {} })).toMatchObject({ status: 204, body: "" });
  expect((await app.call("GET /probe/acme%2Fapi/jobs", { token })).body.reason).toBe("revoked");
});

test("revoking five times at once writes one event", async () => {
  const { id } = await app.issue("dev", "api");
  const token = await app.token("dev", "api");
  const replies = await Promise.all(Array.from({ length: 5 }, () => app.call(`DELETE ${TOKENS}/${id}`, { token })));
  expect(replies.map(({ status }) => status)).toEqual(Array(5).fill(204));
  const history = await historyOfOne(app.db, "token", id);
  expect(history.map(({ event }) => event.action)).toEqual(["token.revoked", "token.created"]);
});

test("a token keeps its last use and its five newest addresses", async () => {
  const token = await app.token("dev", "api");
  const useFrom = (host) => app.call(`GET ${TOKENS}/self`, { token, address: `192.0.2.${host}` });
  for (const host of [1, 2, 3, 4, 5, 6]) await useFrom(host);
  const reply = await useFrom(6);
  expect(reply.body.last_used_at).toBe(app.clock.now.toISOString());
  expect(reply.body.last_used_ips).toEqual([6, 5, 4, 3, 2].map((host) => `192.0.2.${host}`));
});

import { beforeAll, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { users } from "@/lib/db/schema/directory";
import { issueSetupCode } from "@/lib/directory/setup";
import { dump, PASSWORD, sharedApp } from "@/test/support/team";

const app = sharedApp({
  directory: { users: [{ username: "dev", email: "dev@example.com" }], groups: [{ path: "acme" }] },
  env: { SCOPEWRIGHT_LOG_LEVEL: "silent" },
});
let code = "";
beforeAll(async () => {
  code = await issueSetupCode(app.db, app.clock.now);
});

const setUp = (fields, api) =>
  app.call("POST /api/v1/setup", {
    body: { code, username: "root", email: "root@example.com", password: PASSWORD, ...fields },
    api,
  });
const stateOf = async (tried) => (await app.call(`GET /api/v1/setup?code=${tried}`)).body.state;

test("a code is good for 24 hours, and is not stored", async () => {
  const dayOld = await issueSetupCode(app.db, new Date(app.clock.now.getTime() - 24 * 60 * 60 * 1000));
  expect([await stateOf(code), await stateOf(dayOld), await stateOf("")]).toEqual(["ready", "bad_code", "bad_code"]);
  expect(JSON.stringify(await dump(app.db))).not.toContain(code);
});

test.each([
  [{ code: "wrong" }, 403, undefined],
  [{ code: "" }, 403, undefined],
  [{ password: "short" }, 400, "password"],
  [{ username: "a/b" }, 400, "username"],
  [{ email: "root" }, 400, "email"],
  [{ username: "DEV" }, 409, "username"],
  [{ username: "acme" }, 409, "username"],
  [{ email: "Dev@example.com" }, 409, "email"],
])("%j is refused, and changes nothing", async (fields, status, field) => {
  const before = await dump(app.db);
  const reply = await setUp(fields);
  expect([reply.status, reply.body.field]).toEqual([status, field]);
  expect(await dump(app.db)).toEqual(before);
});

test("when the samples fail, no admin is made and the link still works", async () => {
  const api = createApi({ ...app.services, addSamples: () => Promise.reject(new Error("No samples")) });
  expect((await setUp({ samples: true }, api)).status).toBe(500);
  expect(await stateOf(code)).toBe("ready");
});

// Last, because it spends the link.
test("of five requests at once, one makes the admin and is signed in; then set-up is over", async () => {
  const replies = await Promise.all(
    [1, 2, 3, 4, 5].map((n) => setUp({ username: `root${n}`, email: `${n}@example.com` })),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([204, 403, 403, 403, 403]);
  expect((await app.db.select().from(users)).filter((user) => user.admin)).toHaveLength(1);
  const Cookie = replies.flatMap(({ headers }) => headers.getSetCookie())[0].split(";")[0];
  expect((await app.call("GET /api/v1/session", { headers: { Cookie } })).body.admin).toBe(true);
  expect(await stateOf(code)).toBe("done");
  expect(await issueSetupCode(app.db, app.clock.now)).toBeNull();
});

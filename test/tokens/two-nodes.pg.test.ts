import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { factsOf, secretOf, seed } from "@/bench/support/seed";
import { runSql } from "@/test/support/postgres";
import { startServer } from "@/test/support/server-process";
import { emptyStorage } from "@/test/support/storage";

const ROUNDS = 1000;
const ROUNDS_AT_ONCE = 16;
// Token n belongs to user n, so no round disturbs another.
const SIZE = { tokens: 10 * ROUNDS, projects: 1000 };

const CHANGES = [
  { reason: "revoked", request: (n) => `DELETE /api/v4/personal_access_tokens/${n}` },
  {
    reason: "missing_permission",
    request: (n) => `PATCH /api/v1/tokens/${n}`,
    body: ({ project }) => ({
      granular_scopes: [{ access: "selected_memberships", project_ids: [project], permissions: ["run_job"] }],
    }),
  },
  { reason: "owner_blocked", request: (n) => `POST /api/v1/admin/users/${n}/block` },
  { reason: "not_found", request: (n, { topGroup }) => `DELETE /api/v4/groups/${topGroup}/members/${n}` },
];

test("under load, no request begun after a change was acknowledged is allowed on either node", async () => {
  const { env, remove } = await emptyStorage();
  onTestFinished(remove);
  await seed(env.DATABASE_URL, SIZE);
  // A block or a removal reports its effect on each of the user's tokens, which would only cost time here.
  await runSql(
    env.DATABASE_URL,
    `update tokens set revoked_at = now() where id between ${ROUNDS + 1} and ${SIZE.tokens}`,
  );
  const nodes = await Promise.all([startServer(env), startServer(env)]);
  onTestFinished(() => Promise.all(nodes.map((node) => node.stop())));

  const acknowledged = new Set();
  const inPlay = new Set();
  const wrong = [];
  let checkedAfter = 0;

  async function check(node, n) {
    const isAfter = acknowledged.has(n);
    const body = { permissions: ["read_job"], boundary: { type: "project", id: factsOf(SIZE, n).project } };
    const reply = await node.call("POST /api/v1/check", { token: secretOf(n), body });
    expect(reply.status).toBe(200);
    if (isAfter) checkedAfter += 1;
    if (isAfter && reply.body.reason !== CHANGES[n % 4].reason) wrong.push({ n, ...reply.body });
    return reply.body.allowed;
  }

  async function round(n) {
    const { request, body } = CHANGES[n % 4];
    const facts = factsOf(SIZE, n);
    // Both nodes now remember the token, its owner and the project.
    expect(await Promise.all(nodes.map((node) => check(node, n)))).toEqual([true, true]);
    inPlay.add(n);
    const reply = await nodes[Math.floor(n / 4) % 2].call(request(n, facts), {
      token: secretOf(0),
      body: body?.(facts),
    });
    acknowledged.add(n);
    expect(reply.status, reply.text).toBeLessThan(300);
    await Promise.all(nodes.map((node) => check(node, n)));
    inPlay.delete(n);
  }

  let next = 1;
  let done = false;
  // The load is on the very tokens that are changing, so that reads are under way when each change commits.
  const load = nodes.map(async (node) => {
    for (let turn = 0; !done; turn++)
      await Promise.all([sleep(10), inPlay.size > 0 && check(node, [...inPlay][turn % inPlay.size])]);
  });
  const rounds = Array.from({ length: ROUNDS_AT_ONCE }, async () => {
    while (next <= ROUNDS && !done) await round(next++);
  });
  await Promise.all([Promise.all(rounds).finally(() => (done = true)), ...load]);

  expect(wrong).toEqual([]);
  expect(acknowledged.size).toBe(ROUNDS);
  expect(checkedAfter).toBeGreaterThanOrEqual(2 * ROUNDS);
});

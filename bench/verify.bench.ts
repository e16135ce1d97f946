import { sql } from "drizzle-orm";
import { decisionCounter } from "@/lib/api/count-decisions";
import { placeAtTheDoor } from "@/lib/api/find-boundary";
import type { Services } from "@/lib/api/services";
import { decide } from "@/lib/policy/decide";
import { AccessReader } from "@/lib/tokens/access-reader";
import { verifySecret } from "@/lib/tokens/verify";
import { benchmark } from "./support/benchmark";
import { betterAuthPeer } from "./support/better-auth-peer";
import { emptyDatabase, startRuntime } from "./support/database";
import { figure, inTurns, median } from "./support/figures";
import { randomBelow } from "./support/random";
import { factsOf, secretOf, seed } from "./support/seed";

const SIZE = { tokens: 10_000, projects: 1000 };
const AT_ONCE = 10;
const requirement = { permissions: ["read_job"] };

type Check = (secret: string, project: number) => Promise<boolean>;

/** What every entry point does for a call, without HTTP. */
const checkWith =
  (services: Services, logsDecisions = true): Check =>
  async (secret, project) => {
    const now = services.clock();
    const caller = await verifySecret(services, secret, "127.0.0.1", now);
    const boundary = await placeAtTheDoor(services, caller, { type: "project", by: "id", value: project });
    const decision = decide({ catalog: services.catalog, caller, requirement, boundary, now });
    if (logsDecisions) {
      const counter = decisionCounter(services.decisions, caller, "POST /api/v1/check", now);
      counter.decided(decision, boundary, requirement.permissions);
      counter.finish();
    }
    return decision.allowed;
  };

const below = randomBelow(1);
const calls = Array.from({ length: SIZE.tokens }, (_, i) => ({
  secret: secretOf(i + 1),
  project: factsOf(SIZE, i + 1).project,
  order: below(2 ** 30),
})).sort((a, b) => a.order - b.order);

/** `settle` is timed too, so that no write is left for later. */
async function rateOf(check: Check, count: number, pick: (n: number) => number, settle?: () => Promise<unknown>) {
  const start = performance.now();
  let next = 0;
  const client = async (): Promise<void> => {
    while (next < count) {
      const call = calls[pick(next++)];
      if (!call || !(await check(call.secret, call.project))) throw new Error("A good token was refused.");
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, client));
  await settle?.();
  return (count * 1000) / (performance.now() - start);
}

await benchmark(240, async (bench) => {
  const url = await emptyDatabase(bench);
  await seed(url, SIZE);
  const { services } = await startRuntime(bench, url);
  const peer = await betterAuthPeer(bench, url, SIZE);
  const { project } = factsOf(SIZE, 1);
  for (const check of [peer, checkWith(services)])
    if (await check(secretOf(1), project + 1)) throw new Error("A token was allowed on another project.");

  const atRandom = (): number => below(calls.length);
  const settle = () => Promise.all([services.uses.caughtUp(), services.decisions.flush()]);
  const rates = await inTurns(3, {
    peer: () => rateOf(peer, 4000, atRandom),
    async cold() {
      await services.db.execute(sql`update tokens set last_used_at = now() - interval '1 hour'`);
      return rateOf(checkWith({ ...services, access: new AccessReader(services.db) }), calls.length, (n) => n, settle);
    },
    async warm() {
      await rateOf(checkWith(services, false), calls.length, (n) => n, settle);
      return rateOf(checkWith(services), 400_000, atRandom, settle);
    },
    unlogged: () => rateOf(checkWith(services, false), 100_000, atRandom, settle),
  });

  const theirs = median(rates.peer);
  const row = (work: string, ours: number) => ({
    work,
    result: `${figure(ours / theirs)} times better-auth (${figure(ours)} and ${figure(theirs)} a second)`,
  });
  for (const heat of ["warm", "cold"] as const) {
    const ours = median(rates[heat]);
    bench.report({
      ...row(`Verify, decide and record use, ${heat}`, ours),
      target: "20 times",
      met: ours >= 20 * theirs,
    });
  }
  bench.report(row("The same, warm, with last use but no decision log", median(rates.unlogged)));
});

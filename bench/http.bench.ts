import { benchmark } from "./support/benchmark";
import { emptyDatabase } from "./support/database";
import { figure, inTurns, percentile } from "./support/figures";
import type { Measured } from "./support/load";
import { settle, traffic } from "./support/requests";
import { seed } from "./support/seed";
import { startServer } from "./support/server";

const SIZE = { tokens: 10_000, projects: 1000 };

/** Over all turns together, so that a turn in which the log was written counts like any other. */
function summary(turns: readonly Measured[]) {
  const all = turns.flatMap(({ milliseconds }) => milliseconds);
  return { rate: all.length / turns.reduce((sum, { seconds }) => sum + seconds, 0), p99: percentile(all, 0.99) };
}

await benchmark(240, async (bench) => {
  const url = await emptyDatabase(bench);
  await seed(url, SIZE);
  const server = await startServer(bench, url);
  const health = traffic(server, "health", SIZE, 1);
  const check = traffic(server, "check", SIZE);
  const forwardAuth = traffic(server, "forwardAuth", SIZE);
  for (const warmUp of [health, check, forwardAuth]) await warmUp(6);

  // Each turn is longer than the decision log's longest rest here, so it pays for a write of that.
  const turns = await inTurns(2, {
    health: () => settle(server).then(() => health(6)),
    check: () => check(26),
    forwardAuth: () => settle(server).then(() => forwardAuth(26)),
  });
  const base = summary(turns.health);
  for (const [work, { rate, p99 }] of [
    ["`POST /api/v1/check`", summary(turns.check)],
    ["Forward auth", summary(turns.forwardAuth)],
  ] as const) {
    bench.report({
      work: `${work}, rate`,
      result: `${figure(rate / base.rate)} of \`/api/health\` (${figure(rate)} and ${figure(base.rate)} a second)`,
      target: "at least 0.5",
      met: rate / base.rate >= 0.5,
    });
    bench.report({
      work: `${work}, p99`,
      result: `${figure(p99 / base.p99)} times (${figure(p99)} and ${figure(base.p99)} ms)`,
      target: "at most 3 times",
      met: p99 / base.p99 <= 3,
    });
  }
});

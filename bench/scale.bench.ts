import { type Bench, benchmark } from "./support/benchmark";
import { emptyDatabase } from "./support/database";
import { figure, inTurns, median, millisecondsOf } from "./support/figures";
import { settle, traffic } from "./support/requests";
import { type Size, secretOf, seed } from "./support/seed";
import { type Server, startServer } from "./support/server";

const SMALL = { tokens: 10_000, projects: 100_000 };
const LARGE = { tokens: 1_000_000, projects: 100_000 };

const LISTS = [
  { work: "The first page of every user's tokens", path: "/api/v4/personal_access_tokens", rows: 20 },
  { work: "The first page of one user's tokens", path: "/api/v4/personal_access_tokens?user_id=7", rows: 10 },
  { work: "The first page of the inventory", path: "/api/v1/admin/tokens?state=live&per_page=50", rows: 50 },
  {
    work: "The first page of every user's tokens, with `count=bounded`",
    path: "/api/v4/personal_access_tokens?count=bounded",
    rows: 20,
  },
  {
    work: "The first page of the inventory, with `count=bounded`",
    path: "/api/v1/admin/tokens?state=live&per_page=50&count=bounded",
    rows: 50,
  },
];

async function install(bench: Bench, size: Size): Promise<Server> {
  const url = await emptyDatabase(bench);
  await seed(url, size);
  return startServer(bench, url, { SCOPEWRIGHT_LOG_LEVEL: "warn" });
}

async function read({ url }: Server, path: string, rows: number): Promise<void> {
  const response = await fetch(url + path, { headers: { "PRIVATE-TOKEN": secretOf(0) } });
  if ((await response.json()).length !== rows) throw new Error(`${path} answered ${response.status}, or too few rows.`);
}

function growth(work: string, { small, large }: Record<"small" | "large", ArrayLike<number>>, most: number) {
  const [from, to] = [median(small), median(large)];
  return {
    work: `${work}, from 10,000 to 1,000,000 tokens`,
    result: `${figure(to / from)} times (${figure(from)} to ${figure(to)} ms)`,
    target: `at most ${most} times`,
    met: to / from <= most,
  };
}

await benchmark(600, async (bench) => {
  const [large, small] = [await install(bench, LARGE), await install(bench, SMALL)];

  for (const { work, path, rows } of LISTS) {
    const timed = (server: Server) => () => millisecondsOf(() => read(server, path, rows));
    bench.report(growth(work, await inTurns(60, { small: timed(small), large: timed(large) }), 2));
  }

  const checks = {
    small: traffic(small, "check", SMALL),
    large: traffic(large, "check", LARGE),
    largeFewInUse: traffic(large, "check", LARGE, SMALL.tokens),
  };
  let mostMb = 0;
  const turn = (run: typeof checks.small) => async () => {
    await run(3);
    const { milliseconds } = await run(8);
    mostMb = Math.max(mostMb, large.residentMb());
    await Promise.all([settle(small), settle(large)]);
    return milliseconds;
  };
  const turns = await inTurns(2, {
    small: turn(checks.small),
    large: turn(checks.large),
    largeFewInUse: turn(checks.largeFewInUse),
  });
  const before = turns.small.flat();
  bench.report(growth("Median check, all tokens in use", { small: before, large: turns.large.flat() }, 1.5));
  bench.report(growth("Median check, 10,000 tokens in use", { small: before, large: turns.largeFewInUse.flat() }, 1.5));

  // Long enough to fill all that the server remembers several times over.
  await (await fetch(`${large.url}/sign-in`)).text();
  for (let second = 0; second < 30; second++) {
    await checks.large(1);
    mostMb = Math.max(mostMb, large.residentMb());
  }
  bench.report({
    work: "The server's memory with 1,000,000 tokens in use",
    result: `${figure(mostMb)} MB resident at most`,
    target: "under 500 MB",
    met: mostMb < 500,
  });
});

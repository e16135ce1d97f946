import { rmSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { BUNDLES_DIR } from "@/lib/catalog/layout";
import { runPlan } from "@/lib/cli/catalog-plan";
import { readSettings } from "@/lib/server/settings";
import { benchmark } from "./support/benchmark";
import { emptyDatabase } from "./support/database";
import { figure, millisecondsOf } from "./support/figures";
import { largeCatalog } from "./support/large-catalog";
import { seed } from "./support/seed";

const SIZE = { tokens: 100_000, projects: 10_000 };

setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");

function liveMegabytes(): number {
  collectGarbage();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

await benchmark(240, async (bench) => {
  const url = await emptyDatabase(bench);
  await seed(url, SIZE);
  const [from, config] = [largeCatalog(bench, 1), largeCatalog(bench, 1)];
  // Every seeded token holds it.
  rmSync(join(config, BUNDLES_DIR, "ci_cd/job/run.yml"));

  let listed = 0;
  const output = new Writable({
    write(chunk: Buffer, _encoding, done) {
      if (chunk.includes('"loses":[{')) listed += 1;
      done();
    },
  });
  const atStart = liveMegabytes();
  let most = atStart;
  const sampler = setInterval(() => {
    most = Math.max(most, liveMegabytes());
  }, 1000);
  const milliseconds = await millisecondsOf(async () => {
    const plan = await runPlan(
      readSettings({ DATABASE_URL: url }, { config }),
      { from, json: true },
      output,
      new Date(),
    );
    if (plan.live_tokens?.losing !== SIZE.tokens || listed !== SIZE.tokens)
      throw new Error(`The plan counted ${plan.live_tokens?.losing} tokens and listed ${listed}.`);
  });
  clearInterval(sampler);
  bench.report({
    work: `\`catalog plan --json\`, where each of ${figure(SIZE.tokens)} tokens loses access`,
    result: `${figure(milliseconds / 1000)} s; live memory grew by at most ${figure(most - atStart)} MB`,
  });
});

import { loadCatalog } from "@/lib/catalog/load";
import { formatProblems } from "@/lib/catalog/problems";
import { builtInOperations } from "@/lib/server/built-in-operations";
import { readConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";
import { benchmark } from "./support/benchmark";
import { figure, inTurns, median, millisecondsOf } from "./support/figures";
import { largeCatalog } from "./support/large-catalog";

const TIMES = 10;

await benchmark(180, async (bench) => {
  const shipped = readConfiguration(readSettings({}));
  const operations = builtInOperations(shipped);
  // Both come from the generator, so that they differ in nothing but size.
  const timed = (times: number, loads: number) => {
    const folder = largeCatalog(bench, times);
    const load = (): void => {
      const { catalog, problems } = loadCatalog(folder, { operations });
      if (problems.length > 0) throw new Error(formatProblems(problems));
      if (catalog.assignable.size !== shipped.catalog.assignable.size * times)
        throw new Error("Permissions are missing.");
    };
    load();
    // The small one is loaded as often as makes the same work, so that both pay their share of garbage collection.
    return async () => (await millisecondsOf(() => Array.from({ length: loads }, load))) / loads;
  };
  const { small, large } = await inTurns(7, { small: timed(1, TIMES), large: timed(TIMES, 1) });
  const ratio = median(large.map((milliseconds, round) => milliseconds / (small[round] ?? 0)));
  const size = shipped.catalog.assignable.size;
  bench.report({
    work: `Loading and validating a catalog ${TIMES} times the size`,
    result: `${figure(ratio)} times as long: ${figure(median(large))} ms for ${figure(size * TIMES)} assignable permissions, ${figure(median(small))} ms for ${size}`,
    target: "At most 12 times",
    met: ratio <= 12,
  });
});

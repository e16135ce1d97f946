import { setImmediate as tick } from "node:timers/promises";
import { expect, test } from "vitest";
import { SharedReads } from "./shared-reads";

function slowReads() {
  const begun = [];
  const reads = new SharedReads(
    () => [],
    (wanted) => new Promise((resolve, reject) => begun.push({ wanted: [...wanted], resolve, reject })),
  );
  const ask = (name) => {
    const { wanted, result } = reads.join();
    wanted.push(name);
    return result;
  };
  const until = async (count) => {
    for (let turn = 0; turn < 5; turn++) await tick();
    expect(begun).toHaveLength(count);
  };
  return { begun, ask, until };
}

test("whoever comes during a read waits for the next, which starts only after it", async () => {
  const { begun, ask, until } = slowReads();
  const early = [ask("a"), ask("b")];
  await until(1);
  const late = [ask("c"), ask("d")];
  await until(1);
  begun[0].resolve("old");
  await until(2);
  begun[1].resolve("new");
  expect(await Promise.all([...early, ...late])).toEqual(["old", "old", "new", "new"]);
  expect(begun.map(({ wanted }) => wanted.join())).toEqual(["a,b", "c,d"]);
});

test("a failed read fails those who wait behind it too, and nobody after them", async () => {
  const { begun, ask, until } = slowReads();
  const first = ask("a");
  await until(1);
  const outcomes = Promise.allSettled([first, ask("b")]);
  begun[0].reject(new Error("stalled"));
  expect((await outcomes).map(({ reason }) => reason.message)).toEqual(["stalled", "stalled"]);
  const later = ask("c");
  await until(2);
  begun[1].resolve("fine");
  expect(await later).toBe("fine");
});

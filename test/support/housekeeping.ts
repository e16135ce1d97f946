import { vi } from "vitest";
import { startHousekeeping } from "@/lib/server/housekeeping";

/** Sets off the first round of housekeeping, and resolves when all of its statements have ended. */
export async function keepHouse(app) {
  const { db } = app.database;
  const query = vi.spyOn(db.$client, "query");
  const failures = [];
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const stop = startHousekeeping(
    app.database,
    () => app.clock.now,
    (error) => failures.push(error),
  );
  vi.advanceTimersByTime(60_000);
  stop();
  vi.useRealTimers();
  await new Promise((resolve) => setImmediate(resolve));
  await Promise.all(query.mock.results.map(({ value }) => value));
  query.mockRestore();
  if (failures.length > 0) throw failures[0];
}

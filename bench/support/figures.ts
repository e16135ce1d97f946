/** The value that this share of the samples do not exceed. */
export function percentile(samples: ArrayLike<number>, share: number): number {
  const value = Float64Array.from(samples).sort()[Math.ceil(samples.length * share) - 1];
  if (value === undefined) throw new Error("Nothing was measured.");
  return value;
}

export const median = (samples: ArrayLike<number>): number => percentile(samples, 0.5);

/** To three digits, which is as many as a second run would repeat. */
export const figure = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Lets the rivals take turns, so that a slow spell of the machine falls on all alike. Returns each one's results. */
export async function inTurns<Name extends string, T>(
  rounds: number,
  rivals: Record<Name, () => Promise<T> | T>,
): Promise<Record<Name, T[]>> {
  const names = Object.keys(rivals) as Name[];
  const results = Object.fromEntries(names.map((name) => [name, [] as T[]])) as Record<Name, T[]>;
  for (let round = 0; round < rounds; round++) for (const name of names) results[name].push(await rivals[name]());
  return results;
}

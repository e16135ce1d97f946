/** One line of the table. A line with no target is there to explain another. */
export interface Row {
  readonly work: string;
  readonly result: string;
  readonly target?: string;
  readonly met?: boolean;
}

export interface Bench {
  report(row: Row): void;
  /** Runs when the benchmark ends, however it ends; the last one given runs first. */
  defer(cleanUp: () => unknown): void;
}

/** The whole of a `NAME.bench.ts` file. `work` must throw on a wrong answer: being fast at that counts for nothing. */
export async function benchmark(limitSeconds: number, work: (bench: Bench) => Promise<void> | void): Promise<never> {
  const cleanUps: (() => unknown)[] = [];
  const sent: Promise<unknown>[] = [];
  const report = (row: Row): void => {
    if (process.send) sent.push(new Promise((resolve) => process.send?.(row, resolve)));
    else console.log(row);
  };
  const cutOff = new Promise<never>((_, reject) => {
    setTimeout(() => reject(new Error(`It took longer than its limit of ${limitSeconds} s.`)), limitSeconds * 1000);
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => reject(new Error("It was interrupted.")));
  });
  const fail = (error: unknown): void => {
    console.error(error);
    process.exitCode = 1;
  };
  const run = async (): Promise<void> => work({ report, defer: (cleanUp) => void cleanUps.push(cleanUp) });
  await Promise.race([run(), cutOff]).catch(fail);
  for (const cleanUp of cleanUps.reverse()) await Promise.resolve().then(cleanUp).catch(fail);
  await Promise.all(sent);
  process.exit();
}

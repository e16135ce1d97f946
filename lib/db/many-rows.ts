import { setImmediate } from "node:timers/promises";
import { type SQL, sql } from "drizzle-orm";

const SLICE = 200;

/** A large batch takes a tenth of a second to get ready, and checks must not stand still for that long. */
export async function inSlices<T>(items: Iterable<T>, each: (item: T) => void): Promise<void> {
  let done = 0;
  for (const item of items) {
    each(item);
    if (++done % SLICE === 0) await setImmediate();
  }
}

interface Layout<T> {
  /** Whole numbers, each a `bigint` column. */
  readonly numbers: Readonly<Record<string, (item: T) => number | null>>;
  /** The other columns, whose values many rows have in common. */
  readonly shared: (item: T) => object;
  /** Their names and SQL types. */
  readonly sharedColumns: string;
}

/**
 * A `from` item named `given`. The numbers travel as arrays and each distinct rest of a row only once, which PostgreSQL
 * reads several times faster than a JSON object for each row.
 */
export async function manyRows<T>(items: Iterable<T>, { numbers, shared, sharedColumns }: Layout<T>): Promise<SQL> {
  const columns = Object.values(numbers).map((read) => ({ read, values: [] as (number | "null")[] }));
  const rests = new Map<string, number>();
  const ordinals: number[] = [];
  await inSlices(items, (item) => {
    for (const { read, values } of columns) values.push(read(item) ?? "null");
    const rest = JSON.stringify(shared(item));
    const known = rests.get(rest);
    if (!known) rests.set(rest, rests.size + 1);
    ordinals.push(known ?? rests.size);
  });
  const arrays = [ordinals, ...columns.map(({ values }) => values)].map(
    (values) => sql`${`{${values}}`}::text::bigint[]`,
  );
  return sql`(
    unnest(${sql.join(arrays, sql`, `)}) numbers(ordinality, ${sql.raw(Object.keys(numbers).join())})
    join rows from (json_to_recordset(${`[${[...rests.keys()]}]`}::text::json) as (${sql.raw(sharedColumns)}))
      with ordinality rest using (ordinality)) given`;
}

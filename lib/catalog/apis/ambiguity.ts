import { groupBy } from "@/lib/catalog/group-by";
import { PLACEHOLDER, paramsOf, shapeOf } from "./template";
import type { OutsideOperation, RestOperation } from "./types";

/** Whether every request that meets `narrow`'s query conditions meets `wide`'s too. */
export const implies = (narrow: RestOperation, wide: RestOperation): boolean =>
  Object.entries(wide.query).every(([name, value]) => narrow.query[name] === value);

const excludes = (a: RestOperation, b: RestOperation): boolean =>
  Object.entries(a.query).some(([name, value]) => Object.hasOwn(b.query, name) && b.query[name] !== value);

function needsOf({ permissions, skip, eachRow, boundaries, template }: RestOperation): string {
  const position = (_: string, name: string): string => `{${paramsOf(template).indexOf(name)}}`;
  const sources = boundaries.map((source) =>
    "from" in source && "template" in source.from
      ? { ...source, from: source.from.template.replace(PLACEHOLDER, position) }
      : source,
  );
  return JSON.stringify([permissions.toSorted(), skip?.callers, eachRow, sources]);
}

function clash(a: OutsideOperation, b: OutsideOperation): boolean {
  if (a.form === "named" || b.form === "named") return true;
  if (excludes(a, b)) return false;
  // Many routers ignore case and a trailing slash, so two such spellings must be guarded alike.
  if (shapeOf(a.template) !== shapeOf(b.template)) return needsOf(a) !== needsOf(b);
  return implies(a, b) === implies(b, a);
}

/** Pairs of operations between which a request could not choose, the later one second. */
export function ambiguousPairs(operations: readonly OutsideOperation[]): [OutsideOperation, OutsideOperation][] {
  const alike = groupBy(operations, (operation) =>
    operation.form === "named"
      ? operation.name
      : `${operation.method} ${shapeOf({ ...operation.template, trailingSlash: false }).toLowerCase()}`,
  );
  return [...alike.values()].flatMap((group) =>
    group.flatMap((later, index): [OutsideOperation, OutsideOperation][] => {
      const earlier = group.slice(0, index).find((each) => clash(each, later));
      return earlier ? [[earlier, later]] : [];
    }),
  );
}

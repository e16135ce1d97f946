import { getNamedType, isAbstractType, isLeafType } from "graphql";
import { marksOf } from "@/lib/api/graphql/define/marks";

const isWrapper = (type) => marksOf(type).role === "wrapper";

/** An interface's types that have no connection of their own. */
const onlyThrough = (schema, abstract) =>
  schema.getPossibleTypes(abstract).filter(({ name }) => !schema.getType(`${name}Connection`));

/**
 * For every field below Query, the shortest selection that ends in it, and its steps, each
 * `{ name: "Project.issues", key, text }`. `argumentsOf` gives the text of a field's required arguments.
 */
export function walk(schema, argumentsOf) {
  const found = [];
  const queue = [{ type: schema.getQueryType(), steps: [] }];
  const seen = new Set();
  for (const { type, steps } of queue) {
    if (seen.has(type)) continue;
    seen.add(type);
    for (const field of Object.values(type.getFields())) {
      const name = `${type.name}.${field.name}`;
      const returned = getNamedType(field.type);
      const text = `... on ${type.name} { ${field.name}${argumentsOf[name] ?? ""}`;
      const path = [...steps, { name, key: field.name, text }];
      const inner = isLeafType(returned) ? "" : " { __typename }";
      const query = path.reduceRight((below, step) => ` { ${step.text}${below} } }`, inner);
      found.push({ name, query, steps: path, type, returned, wrapper: isWrapper(type) });
      if (isLeafType(returned)) continue;
      for (const next of isAbstractType(returned) ? onlyThrough(schema, returned) : [returned])
        queue.push({ type: next, steps: path });
    }
  }
  return found;
}

/** Every value that a reply holds at the end of these steps. */
export const valuesAt = (data, steps) =>
  steps.reduce((values, { key }) => values.flatMap((value) => value?.[key] ?? []), [data]);

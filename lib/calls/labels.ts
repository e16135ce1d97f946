import type { Call, GraphqlCall, Params } from "./types";

const pairsOf = (params: Params): [string, string][] =>
  Object.entries(params).map(([name, value]) => [name, String(value)]);

function graphqlLabel({ operation, fields }: GraphqlCall): string {
  const roots = fields
    .filter(({ depth }) => depth === 0)
    .map(({ name, args }) => {
      const given = pairsOf(args ?? {}).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
      return given.length > 0 ? `${name}(${given.join(", ")})` : name;
    });
  return `${operation} { ${roots.slice(0, 3).join(" ")}${roots.length > 3 ? " …" : ""} }`;
}

/** One line that a person knows the call by. */
export function labelOf(call: Call): string {
  switch (call.kind) {
    case "http": {
      const query = pairsOf(call.params).map((pair) => pair.join("="));
      return `${call.api ? `${call.api}: ` : ""}${call.method} ${call.path}${query.length > 0 ? `?${query.join("&")}` : ""}`;
    }
    case "graphql":
      return graphqlLabel(call);
    case "named":
      return `${call.api}: ${call.operation} ${call.name}${call.place ? ` on ${call.place}` : ""}`;
    case "denial":
      return `A denial for want of ${call.missing.join(", ")}`;
  }
}

import type { ReactNode } from "react";

/** A declared name: `GET /api/v4/projects/:id/jobs`, `GraphQL type Issue`, or an outside API's. */
export function Operation({ name }: { name: string }): ReactNode {
  const [, verb, rest] = name.match(/^(GraphQL|[A-Z]+) (.+)$/) ?? [];
  return (
    <code className="min-w-0 font-mono text-xs">
      {verb && <span className="font-semibold text-muted">{verb} </span>}
      {rest?.replace(/^\/api\/v4(?=\/)/, "") ?? name}
    </code>
  );
}

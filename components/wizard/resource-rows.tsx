import { type ReactNode, startTransition, useEffect, useState } from "react";
import type { ResourceView } from "@/lib/api/pages/catalog-view";
import { ResourceRow, type RowContext } from "./resource-row";

/** About a window's height. */
const FIRST_ROWS = 8;
const ROWS_A_FRAME = 12;

interface Props extends RowContext {
  readonly resources: readonly ResourceView[];
  readonly explained?: boolean;
  /** When it changes, the rows are taken to be other ones. */
  readonly query?: string;
}

/** The first rows at once, and the rest over the next frames, so that no list is long enough to hold up an input. */
export function ResourceRows({ resources, query, ...row }: Props): ReactNode {
  const [drawn, setDrawn] = useState({ query, count: FIRST_ROWS });
  if (drawn.query !== query) setDrawn({ query, count: FIRST_ROWS });
  const isShort = drawn.count < resources.length;
  useEffect(() => {
    if (!isShort) return;
    const more = { ...drawn, count: drawn.count + ROWS_A_FRAME };
    const frame = requestAnimationFrame(() => startTransition(() => setDrawn((now) => (now === drawn ? more : now))));
    return () => cancelAnimationFrame(frame);
  }, [isShort, drawn]);

  return resources
    .slice(0, drawn.count)
    .map((resource) => <ResourceRow key={`${resource.key} ${resource.name}`} resource={resource} {...row} />);
}

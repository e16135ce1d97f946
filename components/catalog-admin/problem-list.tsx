"use client";

import { type ReactNode, useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import type { CatalogProblem } from "@/lib/catalog/types";

const SHOWN_AT_FIRST = 10;

export function ProblemList({ problems }: { problems: readonly CatalogProblem[] }): ReactNode {
  const [all, setAll] = useState(false);
  const sorted = problems.toSorted((a, b) => Number(b.unsafe) - Number(a.unsafe));
  return (
    <>
      <ul className="divide-y">
        {(all ? sorted : sorted.slice(0, SHOWN_AT_FIRST)).map(({ file, message, fix, unsafe }) => (
          <li key={file + message} className="space-y-0.5 px-4 py-3">
            <p className="font-mono text-muted text-xs">{file}</p>
            <p>
              {unsafe && <Badge tone="danger">Unsafe</Badge>} {message}
            </p>
            <p className="text-muted text-xs">{fix}</p>
          </li>
        ))}
      </ul>
      {problems.length > SHOWN_AT_FIRST && (
        <div className="border-t px-4 py-3">
          <Button size="small" onClick={() => setAll(!all)}>
            {all ? "Show fewer" : `Show all ${problems.length}`}
          </Button>
        </div>
      )}
    </>
  );
}

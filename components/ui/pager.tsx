import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";

interface Props {
  readonly page: number;
  readonly perPage: number;
  readonly total: number;
  /** There are more than `total`. */
  readonly uncounted?: boolean;
  readonly onPage: (page: number) => void;
}

export function Pager({ page, perPage, total, uncounted, onPage }: Props): ReactNode {
  if (total <= perPage) return null;
  const end = Math.min(page * perPage, total);
  return (
    <nav aria-label="Pages" className="flex items-center gap-2 border-t px-4 py-3">
      <p role="status" className="flex-1 text-muted">
        {(page - 1) * perPage + 1} to {end} of {uncounted && "more than "}
        {total.toLocaleString("en")}
      </p>
      <Button disabled={page <= 1} onClick={() => onPage(page - 1)}>
        <ChevronLeft /> Previous
      </Button>
      <Button disabled={end >= total && !uncounted} onClick={() => onPage(page + 1)}>
        Next <ChevronRight />
      </Button>
    </nav>
  );
}

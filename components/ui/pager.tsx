import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button";

interface Props {
  readonly page: number;
  readonly perPage: number;
  readonly total: number;
  readonly onPage: (page: number) => void;
}

export function Pager({ page, perPage, total, onPage }: Props): ReactNode {
  if (total <= perPage) return null;
  const end = Math.min(page * perPage, total);
  return (
    <nav aria-label="Pages" className="flex items-center gap-2 border-t px-4 py-3">
      <p role="status" className="flex-1 text-muted">
        {(page - 1) * perPage + 1} to {end} of {total.toLocaleString("en")}
      </p>
      <Button disabled={page <= 1} onClick={() => onPage(page - 1)}>
        <ChevronLeft /> Previous
      </Button>
      <Button disabled={end >= total} onClick={() => onPage(page + 1)}>
        Next <ChevronRight />
      </Button>
    </nav>
  );
}

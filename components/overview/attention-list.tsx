"use client";

import { CircleCheck } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { TokenTable } from "@/components/inventory/token-table";
import { EmptyState } from "@/components/ui/empty-state";
import { counted } from "@/components/words/phrases";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";

export function AttentionList({
  desk,
  tokens,
  total,
}: {
  desk: Desk;
  tokens: readonly InventoryToken[];
  total: number;
}): ReactNode {
  const router = useRouter();
  const these = counted(total, "token");
  return (
    <TokenTable
      label="Tokens that need attention"
      tokens={tokens}
      desk={desk}
      summary={total > tokens.length ? `The newest ${tokens.length} of ${these}` : these}
      onChanged={() => router.refresh()}
      empty={
        <EmptyState icon={CircleCheck} title="Nothing needs attention">
          A token appears here when it is very broad, unused or outdated, or gains access after its review.
        </EmptyState>
      }
    />
  );
}

import Link from "next/link";
import type { ReactNode } from "react";
import { Section } from "@/components/ui/section";
import { Instant } from "@/components/ui/time";
import { counted } from "@/components/words/phrases";
import type { CatalogStatusJson } from "@/lib/api/catalog-admin/status";

export function Loads({ loads }: Pick<CatalogStatusJson, "loads">): ReactNode {
  return (
    <Section title="Versions" lead="The latest that were loaded, newest first.">
      <ol className="divide-y">
        {loads.map(({ id, version, loaded_at, widened_tokens, counting }) => (
          <li key={id} className="space-y-0.5 px-4 py-3 text-xs">
            <p className="font-mono">{version}</p>
            <p className="text-muted">
              <Instant at={loaded_at} />
            </p>
            {widened_tokens > 0 && (
              <Link
                href={`/admin/audit?action=token.widened_by_catalog&search=${version}`}
                className="inline-flex min-h-6 items-center text-accent underline"
              >
                Widened {counted(widened_tokens, "token")}
              </Link>
            )}
            {counting && <p className="text-muted">Still looking for tokens that it widened.</p>}
          </li>
        ))}
      </ol>
    </Section>
  );
}

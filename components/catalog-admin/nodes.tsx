import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Section } from "@/components/ui/section";
import { Instant } from "@/components/ui/time";
import type { CatalogStatusJson } from "@/lib/api/catalog-admin/status";

export function Nodes({ nodes, version }: Pick<CatalogStatusJson, "nodes" | "version">): ReactNode {
  return (
    <Section title="Nodes" lead="Each reads its own config folder.">
      <ul className="divide-y">
        {nodes.map((node) => (
          <li key={node.id} className="space-y-1 px-4 py-3">
            <p className="font-medium">{node.name}</p>
            <p className="flex flex-wrap items-center gap-1.5">
              <code className="text-xs">{node.version}</code>
              {node.answering && nodes.length > 1 && <Badge>This node</Badge>}
              {node.version !== version && <Badge tone="warning">Another version</Badge>}
              {node.reload_asked && <Badge tone="accent">Asked to reload</Badge>}
              {node.refusal && <Badge tone="danger">Reload refused</Badge>}
              {node.silent && <Badge tone="warning">Silent</Badge>}
            </p>
            <p className="text-muted text-xs">
              {node.silent ? "Last heard" : "Loaded"} <Instant at={node.silent ? node.seen_at : node.loaded_at} />
            </p>
          </li>
        ))}
      </ul>
    </Section>
  );
}

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Section } from "@/components/ui/section";
import { CallList } from "@/components/usage/call-list";
import type { FixView } from "@/lib/api/usage/fix-view";
import { Origin } from "./origin";
import { explain } from "./words";

export function Obstacles({ view: { token, obstacles, moreObstacles, now } }: { view: FixView }): ReactNode {
  return (
    <Section title="What a permission cannot fix" lead="Adding to the token would not let these calls pass.">
      <ul className="divide-y">
        {obstacles.map((obstacle) => {
          const { check, what, who, link } = explain(obstacle, token);
          return (
            <li key={`${obstacle.reason} ${what} ${obstacle.role?.where.path}`} className="space-y-2 p-4">
              <div className="flex flex-wrap items-start justify-between gap-x-3 gap-y-2">
                <div className="min-w-0 flex-1 basis-64">
                  <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
                    <span className="font-semibold">{what}</span>
                    <Badge tone="warning">Failed: {check}</Badge>
                  </p>
                  <p className="mt-0.5">
                    <span className="text-muted">Who can fix it:</span> {who}
                  </p>
                </div>
                {link && (
                  <ButtonLink size="small" href={link.href} prefetch={false}>
                    {link.label}
                  </ButtonLink>
                )}
              </div>
              <div className="space-y-1.5 rounded-lg bg-sunken p-3">
                <CallList calls={obstacle.calls} now={now} />
                <Origin calls={obstacle.calls} />
              </div>
            </li>
          );
        })}
        {moreObstacles > 0 && <li className="p-4 text-muted">and {moreObstacles.toLocaleString("en")} more</li>}
      </ul>
    </Section>
  );
}

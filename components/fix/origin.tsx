import { MapPin } from "lucide-react";
import type { ReactNode } from "react";
import { Instant } from "@/components/ui/time";
import { listed } from "@/components/words/phrases";
import type { LoggedCalls } from "@/lib/api/usage/call-view";

/** Every address that is known, because the one that the owner does not know may be the last. */
export function Origin({ calls: { addresses, lastAt } }: { calls: LoggedCalls }): ReactNode {
  return (
    <p className="flex items-start gap-1 text-xs">
      <MapPin className="size-3.5! mt-px text-muted" />
      <span>
        From <span className="font-medium">{listed(addresses) || "an unknown address"}</span>
        {lastAt && (
          <span className="text-muted">
            , last on <Instant at={lastAt} />
          </span>
        )}
      </span>
    </p>
  );
}

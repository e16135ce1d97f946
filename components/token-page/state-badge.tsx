import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tones";
import { capitalized } from "@/components/words/phrases";
import type { TokenView } from "@/lib/api/pages/token-view";

const TONES: Record<TokenView["state"], Tone> = {
  active: "success",
  paused: "warning",
  retiring: "warning",
  revoked: "neutral",
  expired: "neutral",
};

export const isAlive = ({ state }: TokenView): boolean => state !== "revoked" && state !== "expired";

export function StateBadge({ state }: { state: TokenView["state"] }): ReactNode {
  return <Badge tone={TONES[state]}>{capitalized(state)}</Badge>;
}

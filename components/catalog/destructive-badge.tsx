import { Flame } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";

export function DestructiveBadge(): ReactNode {
  return (
    <Badge tone="danger">
      <Flame /> Destructive
    </Badge>
  );
}

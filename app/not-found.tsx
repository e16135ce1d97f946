import type { ReactNode } from "react";
import { Doorway } from "@/components/shell/doorway";
import { ButtonLink } from "@/components/ui/button";

export default function NotFound(): ReactNode {
  return (
    <Doorway title="Page not found" lead="Nothing is at this address. Check the link, or start from your tokens.">
      <ButtonLink href="/tokens" variant="primary">
        Go to your tokens
      </ButtonLink>
    </Doorway>
  );
}

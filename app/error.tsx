"use client";

import type { ReactNode } from "react";
import { Doorway } from "@/components/shell/doorway";
import { Button } from "@/components/ui/button";

export default function ErrorPage(): ReactNode {
  return (
    <Doorway
      title="This page did not load"
      lead="Nothing was changed. If it keeps happening, the server's log says why; most often the database cannot be reached."
    >
      <title>This page did not load · Scopewright</title>
      <Button variant="primary" onClick={() => window.location.reload()}>
        Try again
      </Button>
    </Doorway>
  );
}

"use client";

import { useMutation } from "@tanstack/react-query";
import { LogOut } from "lucide-react";
import type { ReactNode } from "react";
import { RequestError, request } from "@/components/data/request";
import { Button } from "@/components/ui/button";

async function signOut(): Promise<void> {
  await request("/api/v1/session", { method: "DELETE" }).catch((error: unknown) => {
    const alreadyOut = error instanceof RequestError && error.status === 401;
    if (!alreadyOut) throw error;
  });
  sessionStorage.clear();
  window.location.assign("/sign-in");
}

export function SignOut(): ReactNode {
  const { mutate, isError } = useMutation({ mutationFn: signOut });
  return (
    <>
      <Button variant="quiet" size="small" aria-label="Sign out" title="Sign out" onClick={() => mutate()}>
        <LogOut />
      </Button>
      {isError && (
        <p role="alert" className="w-full text-danger text-xs">
          You are still signed in. Try again.
        </p>
      )}
    </>
  );
}

import type { ReactNode } from "react";
import { RequestError } from "@/components/data/request";
import { Button } from "./button";
import { Notice } from "./notice";

/** Why a request failed, and the way on: try again, or sign in again, which a reload leads to and back from. */
export function RequestFailure({
  title,
  error,
  retry,
}: {
  title: string;
  error: Error;
  retry?: () => void;
}): ReactNode {
  const signedOut = error instanceof RequestError && error.status === 401;
  const action = signedOut ? () => window.location.reload() : retry;
  return (
    <Notice
      tone="danger"
      title={title}
      action={
        action && (
          <Button size="small" onClick={() => action()}>
            {signedOut ? "Sign in" : "Try again"}
          </Button>
        )
      }
    >
      {signedOut ? "Your session has ended. Sign in again, and you will come back here." : error.message}
    </Notice>
  );
}

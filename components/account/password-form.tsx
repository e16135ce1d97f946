"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { RequestError, request } from "@/components/data/request";
import { useInBrowser } from "@/components/data/use-in-browser";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { RequestFailure } from "@/components/ui/request-failure";
import { capitalized } from "@/components/words/phrases";

export function PasswordForm({ username }: { username: string }): ReactNode {
  const ready = useInBrowser();
  const { mutate, error, isPending, isSuccess } = useMutation({
    mutationFn: (form: HTMLFormElement) =>
      request("/api/v1/account/password", { method: "POST", body: Object.fromEntries(new FormData(form)) }),
    onSuccess: (_, form) => form.reset(),
  });
  const field = error instanceof RequestError ? error.field : undefined;
  const errorOf = (name: string): string | undefined =>
    error && name === field ? capitalized(error.message) : undefined;
  return (
    <form
      // Never GET, which would put the passwords in the URL.
      method="post"
      className="space-y-4 p-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) mutate(event.currentTarget);
      }}
    >
      {/* Tells a password manager whose password this is. */}
      <input hidden readOnly autoComplete="username" value={username} />
      <Field
        label="Current password"
        name="current_password"
        type="password"
        autoComplete="current-password"
        required
        error={errorOf("current_password")}
      />
      <Field
        label="New password"
        name="password"
        type="password"
        autoComplete="new-password"
        required
        minLength={8}
        hint="At least 8 characters."
        error={errorOf("password")}
      />
      {error && !field && <RequestFailure title="Your password was not changed" error={error} />}
      {isSuccess && <Notice title="Your password is changed">You are signed out everywhere else.</Notice>}
      <Button type="submit" variant="primary" busy={isPending} disabled={!ready}>
        Change password
      </Button>
    </form>
  );
}

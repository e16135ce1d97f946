"use client";

import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { AccountForm } from "./account-form";

export function InvitationForm({ code, username }: { code: string; username: string }): ReactNode {
  return (
    <AccountForm endpoint="/api/v1/invitation" next="/tokens" submitLabel="Set password and sign in">
      {(errorOf) => (
        <>
          <input type="hidden" name="code" value={code} />
          <Field label="Username" value={username} autoComplete="username" readOnly />
          <Field
            label="New password"
            name="password"
            type="password"
            autoComplete="new-password"
            required
            autoFocus
            minLength={8}
            hint="At least 8 characters."
            error={errorOf("password")}
          />
        </>
      )}
    </AccountForm>
  );
}

"use client";

import type { ReactNode } from "react";
import { Field } from "@/components/ui/field";
import { AccountForm } from "./account-form";

export function SignInForm({ next }: { next: string }): ReactNode {
  return (
    <AccountForm endpoint="/api/v1/session" next={next} submitLabel="Sign in">
      {(errorOf) => (
        <>
          <Field
            label="Username or email"
            name="login"
            autoComplete="username"
            autoCapitalize="none"
            required
            autoFocus
            error={errorOf("login")}
          />
          <Field
            label="Password"
            name="password"
            type="password"
            autoComplete="current-password"
            required
            error={errorOf("password")}
          />
        </>
      )}
    </AccountForm>
  );
}

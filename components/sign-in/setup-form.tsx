"use client";

import type { ReactNode } from "react";
import { Choice } from "@/components/ui/choice";
import { Field } from "@/components/ui/field";
import { AccountForm } from "./account-form";

export function SetupForm({ code, offersSamples }: { code: string; offersSamples: boolean }): ReactNode {
  return (
    <AccountForm endpoint="/api/v1/setup" next="/tokens" submitLabel="Create admin">
      {(errorOf) => (
        <>
          <input type="hidden" name="code" value={code} />
          <Field
            label="Username"
            name="username"
            autoComplete="username"
            autoCapitalize="none"
            required
            autoFocus
            error={errorOf("username")}
          />
          <Field label="Full name" optional name="name" autoComplete="name" error={errorOf("name")} />
          <Field label="Email" name="email" type="email" autoComplete="email" required error={errorOf("email")} />
          <Field
            label="Password"
            name="password"
            type="password"
            autoComplete="new-password"
            required
            minLength={8}
            hint="At least 8 characters."
            error={errorOf("password")}
          />
          {offersSamples && (
            <Choice
              type="checkbox"
              name="samples"
              value="true"
              defaultChecked
              label="Add sample groups, projects and data"
              hint="Jobs, issues and more to try a token on straight away."
            />
          )}
        </>
      )}
    </AccountForm>
  );
}

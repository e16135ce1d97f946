import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readApi } from "@/app/read-api";
import { PasswordForm } from "@/components/account/password-form";
import { signInMethods } from "@/components/directory/sign-in-methods";
import { PageHeader } from "@/components/shell/page-header";
import { Facts } from "@/components/ui/facts";
import { Section } from "@/components/ui/section";
import type { UserJson } from "@/lib/api/directory/json";

export const metadata: Metadata = { title: "Account" };

export default async function AccountPage(): Promise<ReactNode> {
  const user = await readApi<UserJson>("/pages/account");
  return (
    <>
      <PageHeader title="Account" />
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <Section title="Profile" lead="An admin can change your name and email.">
          <Facts
            facts={{ Name: user.name, Username: user.username, Email: user.email, "Sign-in": signInMethods(user) }}
          />
        </Section>
        <Section title="Password" lead="A new one signs you out everywhere else. Your tokens keep working.">
          {user.has_password ? (
            <PasswordForm username={user.username} />
          ) : (
            <p className="p-4 text-muted">You have no password. An admin can give you a link to set one.</p>
          )}
        </Section>
      </div>
    </>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { Doorway } from "@/components/shell/doorway";
import { InvitationForm } from "@/components/sign-in/invitation-form";
import { ButtonLink } from "@/components/ui/button";
import type { InvitationView } from "@/lib/api/directory/account-routes";

export const metadata: Metadata = { title: "Set your password" };

export default async function InvitationPage(props: PageProps): Promise<ReactNode> {
  const code = (await queryOf(props)).get("code") ?? "";
  const invitation = await readApi<InvitationView>(`/invitation?${new URLSearchParams({ code })}`);
  if (!invitation) {
    return (
      <Doorway title="This link does not work" lead="It is incomplete, used or expired. Ask an admin for a new one.">
        <ButtonLink href="/sign-in">Sign in</ButtonLink>
      </Doorway>
    );
  }
  return (
    <Doorway
      title={invitation.hasPassword ? "Choose a new password" : "Choose your password"}
      lead={
        invitation.hasPassword
          ? "It replaces your old one, and signs you out everywhere else."
          : "An admin has made an account for you. This link works once."
      }
    >
      <InvitationForm code={code} username={invitation.username} />
    </Doorway>
  );
}

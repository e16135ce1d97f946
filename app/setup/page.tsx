import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { Doorway } from "@/components/shell/doorway";
import { SetupForm } from "@/components/sign-in/setup-form";
import { ButtonLink } from "@/components/ui/button";
import type { SetupView } from "@/lib/api/pages/sign-in";

export const metadata: Metadata = { title: "Set up" };

export default async function SetupPage(props: PageProps): Promise<ReactNode> {
  const code = (await queryOf(props)).get("code") ?? "";
  const { state, offersSamples } = await readApi<SetupView>(`/setup?${new URLSearchParams({ code })}`);
  if (state === "done") {
    return (
      <Doorway title="Set-up is done" lead="This server has its first admin, so the link no longer works.">
        <ButtonLink href="/sign-in" variant="primary">
          Sign in
        </ButtonLink>
      </Doorway>
    );
  }
  if (state === "bad_code") {
    return (
      <Doorway
        title="This link does not work"
        lead="Open the whole set-up link that the server printed. It lasts 24 hours; restart the server for a new one."
      />
    );
  }
  return (
    <Doorway title="Make the first admin" lead="This account is yours. The link stops working once it exists.">
      <SetupForm code={code} offersSamples={offersSamples} />
    </Doorway>
  );
}

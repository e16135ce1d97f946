import type { Metadata } from "next";
import Link from "next/link";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { askApi, type PageProps, queryOf, readApi } from "@/app/read-api";
import { Doorway } from "@/components/shell/doorway";
import { SignInForm } from "@/components/sign-in/sign-in-form";
import { SsoSignIn } from "@/components/sign-in/sso-sign-in";
import { Notice } from "@/components/ui/notice";
import type { SetupView } from "@/lib/api/pages/sign-in";
import { localPath } from "@/lib/directory/local-path";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const next = localPath(query.get("next"));
  if ((await askApi("/session")).ok) redirect(next);
  const { state, sso } = await readApi<SetupView>("/setup");
  return (
    <Doorway title="Sign in" lead="No account? Ask an admin to invite you.">
      {state !== "done" && (
        <Notice title="This server has no admin yet">
          Open the set-up link that it printed in the terminal when it started.
        </Notice>
      )}
      {sso && <SsoSignIn name={sso} next={next} failure={query.get("sso")} />}
      <SignInForm next={next} />
      <Link href="/revoke" className="link self-center">
        Report a leaked token
      </Link>
    </Doorway>
  );
}

import type { Metadata } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { LeakForm } from "@/components/secret/leak-form";
import { Doorway } from "@/components/shell/doorway";

export const metadata: Metadata = { title: "Report a leaked token" };

export default function RevokePage(): ReactNode {
  return (
    <Doorway
      title="Report a leaked token"
      lead="Found a secret in a repository, a log or a chat? Paste it here to revoke it. You need no account."
    >
      <LeakForm />
      <Link href="/tokens" className="link self-center">
        Go to your tokens
      </Link>
    </Doorway>
  );
}

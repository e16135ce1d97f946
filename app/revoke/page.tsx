import type { Metadata } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { LeakForm } from "@/components/secret/leak-form";
import { Doorway } from "@/components/shell/doorway";

export const metadata: Metadata = { title: "Revoke a leaked token" };

export default function RevokePage(): ReactNode {
  return (
    <Doorway
      title="Revoke a leaked token"
      lead="Found a secret in a repository, a log or a chat? Anyone may revoke it, with no account."
    >
      <LeakForm />
      <Link href="/tokens" className="link self-center">
        Go to your tokens
      </Link>
    </Doorway>
  );
}

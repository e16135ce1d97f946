import { LogIn } from "lucide-react";
import type { ReactNode } from "react";
import { buttonClass } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import type { SsoFailure } from "@/lib/api/directory/sso-routes";

const FAILURES: Record<SsoFailure, string> = {
  no_account: "No active account here belongs to that identity. Ask an admin to invite you, or to check your account.",
  unverified: "Your identity provider has not verified your email address. Verify it there, then try again.",
  expired: "That sign-in took too long, or began in another browser. Try again.",
  denied: "Your identity provider did not sign you in. Try again, or use a password.",
  provider: "The identity provider's answer was missing or could not be trusted. The server's log has the cause.",
};

export function SsoSignIn({ name, next, failure }: { name: string; next: string; failure: string | null }): ReactNode {
  const why = Object.entries(FAILURES).find(([key]) => key === failure)?.[1];
  return (
    <>
      {why && <Notice tone="danger">{why}</Notice>}
      {/* A link, not a form: `form-action 'self'` would stop a form's redirect to the provider. */}
      <a href={`/api/v1/sso/start?${new URLSearchParams({ next })}`} className={buttonClass()}>
        <LogIn /> <span className="truncate">Sign in with {name}</span>
      </a>
      <p className="flex items-center gap-3 text-muted text-xs before:flex-1 before:border-line before:border-t after:flex-1 after:border-line after:border-t">
        or with a password
      </p>
    </>
  );
}

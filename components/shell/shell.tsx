import Link from "next/link";
import type { ReactNode } from "react";
import { buttonClass } from "@/components/ui/button";
import type { NavigationView } from "@/lib/api/pages/navigation";
import type { SessionView } from "@/lib/api/pages/sign-in";
import { Logo } from "./logo";
import { Navigation } from "./navigation";
import { SignOut } from "./sign-out";

export function Shell({
  session,
  navigation,
  children,
}: {
  session: SessionView;
  navigation: NavigationView;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="lg:flex">
      <header className="flex flex-wrap items-center justify-between gap-3 border-b bg-surface p-3 lg:sticky lg:top-0 lg:h-dvh lg:w-56 lg:shrink-0 lg:flex-col lg:flex-nowrap lg:items-stretch lg:gap-5 lg:border-r lg:border-b-0">
        <a
          href="#main"
          className={buttonClass({
            variant: "primary",
            className: "fixed top-2 left-2 z-50 not-focus:pointer-events-none not-focus:opacity-0",
          })}
        >
          Skip to content
        </a>
        <div className="lg:px-2 lg:pt-2">
          <Logo />
        </div>
        <Navigation first={navigation}>
          <div className="flex flex-wrap items-center gap-1 border-t pt-2">
            <Link
              href="/account"
              prefetch={false}
              title="Your account"
              className="min-w-0 flex-1 rounded-lg px-3 py-1 hover:bg-sunken"
            >
              <span className="block truncate font-medium">{session.name}</span>
              <span className="block truncate text-muted text-xs">
                @{session.username}
                {session.admin && " · Admin"}
              </span>
            </Link>
            <SignOut />
          </div>
        </Navigation>
      </header>
      <main id="main" tabIndex={-1} className="mx-auto w-full min-w-0 max-w-6xl p-4 pt-6 lg:p-8">
        {children}
      </main>
    </div>
  );
}

import type { ReactNode } from "react";
import { readApi } from "@/app/read-api";
import { Shell } from "@/components/shell/shell";
import type { NavigationView } from "@/lib/api/pages/navigation";
import type { SessionView } from "@/lib/api/pages/sign-in";

export default async function SignedInLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return (
    <Shell
      session={await readApi<SessionView>("/session")}
      navigation={await readApi<NavigationView>("/pages/navigation")}
    >
      {children}
    </Shell>
  );
}

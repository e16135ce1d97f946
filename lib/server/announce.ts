import type { Services } from "@/lib/api/services";
import { issueSetupCode } from "@/lib/directory/setup";

/** Prints where the server is and, while there is no admin, the set-up link. */
export async function announce({ db, clock, settings }: Services, localUrl: string): Promise<void> {
  const code = await issueSetupCode(db, clock());
  const lines = [`Scopewright is running at ${localUrl}`];
  if (code)
    lines.push(
      "",
      "Open this link to make the first admin. It works once, for 24 hours:",
      `  ${settings.publicUrl ?? localUrl}/setup?code=${code}`,
    );
  console.log(`\n${lines.join("\n")}\n`);
}

import { z } from "zod";
import type { RequestContext } from "@/lib/api/route";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import { revokeToken, revokeWithSuccessors } from "@/lib/tokens/revoke";

export const revocationParams = z.object({
  with_successors: blankAsAbsent(boolean).describe("If the token has been rotated, revoke what replaced it too."),
});

export async function revoke(
  { db, actor, params }: RequestContext & { params: z.output<typeof revocationParams> },
  tokenId: number,
): Promise<void> {
  await (params.with_successors ? revokeWithSuccessors : revokeToken)(db, tokenId, actor);
}

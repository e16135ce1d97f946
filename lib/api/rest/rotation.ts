import { z } from "zod";
import { Denied } from "@/lib/api/denials";
import type { RequestContext } from "@/lib/api/route";
import { AppError } from "@/lib/errors/app-error";
import { blankAsAbsent, day, wholeNumber } from "@/lib/errors/fields";
import { credentialDenial } from "@/lib/policy/decide";
import { MAX_OVERLAP_SECONDS } from "@/lib/tokens/limits";
import type { RetryProof } from "@/lib/tokens/retry";
import { answerReuse } from "@/lib/tokens/reuse";
import { rotateToken } from "@/lib/tokens/rotate";
import { type NewTokenJson, newTokenJson, newTokenSchema } from "./token-json";

const MAX_KEY_LENGTH = 255;

// Strict, because a misspelled overlap would end the old secret at once.
export const rotationParams = z.strictObject({
  expires_at: blankAsAbsent(day).describe("Default: in 7 days."),
  overlap_seconds: blankAsAbsent(
    wholeNumber.refine((seconds) => seconds <= MAX_OVERLAP_SECONDS, `must be at most ${MAX_OVERLAP_SECONDS} (7 days)`),
  ).describe("How long the old secret keeps working. Default: 0."),
});

function retryProofOf({ headers, secret }: RequestContext): RetryProof | undefined {
  const idempotencyKey = headers.get("idempotency-key")?.trim();
  if (!idempotencyKey || !secret) return undefined;
  if (idempotencyKey.length > MAX_KEY_LENGTH)
    throw new AppError("bad_request", `Idempotency-Key is too long (maximum is ${MAX_KEY_LENGTH} characters)`);
  return { secret, idempotencyKey };
}

async function intercept(context: RequestContext): Promise<Response | undefined> {
  const { services, caller, actor, now } = context;
  const reuse = caller.kind === "token" ? await answerReuse(services, caller, retryProofOf(context), actor) : null;
  if (!reuse) return undefined;
  if ("retried" in reuse) return Response.json(newTokenJson(reuse.retried, now));
  throw new Denied(
    credentialDenial(reuse.refused, now) ?? { allowed: false, reason: "revoked", lacking: [] },
    reuse.refused,
    null,
  );
}

/** What every route that rotates declares. */
export const rotates = {
  method: "POST",
  status: 200,
  returns: newTokenSchema,
  example: { overlap_seconds: 3600 },
  intercept,
} as const;

export async function rotate(
  context: RequestContext & { params: z.output<typeof rotationParams> },
  tokenId: number,
): Promise<NewTokenJson> {
  const { services, caller, actor, now, params } = context;
  const asked = { expiresOn: params.expires_at, overlapSeconds: params.overlap_seconds, retry: retryProofOf(context) };
  return newTokenJson(await rotateToken(services, { ...asked, tokenId, requester: caller, actor }), now);
}

import { z } from "zod";

export interface MailSettings {
  readonly smtpUrl: string;
  readonly from: string;
}

export const mailEnvironment = z.object({
  SCOPEWRIGHT_SMTP_URL: z
    .string()
    .refine(
      (url) => /^smtps?:\/\/./.test(url) && URL.canParse(url),
      "must look like smtp://user:password@host:587, or start with smtps://",
    )
    .optional(),
  SCOPEWRIGHT_MAIL_FROM: z
    .string()
    .regex(
      /^([^<>@\p{Cc}]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/u,
      "must be an email address, with or without a name",
    )
    .optional(),
});

export const mailProblems = (given: Readonly<Record<string, unknown>>): string[] =>
  given.SCOPEWRIGHT_SMTP_URL && !given.SCOPEWRIGHT_MAIL_FROM
    ? ["SCOPEWRIGHT_MAIL_FROM is needed beside SCOPEWRIGHT_SMTP_URL"]
    : [];

export function mailSettings({
  SCOPEWRIGHT_SMTP_URL: smtpUrl,
  SCOPEWRIGHT_MAIL_FROM: from,
}: z.output<typeof mailEnvironment>): MailSettings | undefined {
  return smtpUrl && from ? { smtpUrl, from } : undefined;
}

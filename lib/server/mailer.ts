import { createTransport } from "nodemailer";
import type { Logger } from "pino";
import type { Send } from "@/lib/notices/outbox";
import type { MailSettings } from "./mail-settings";

const TIMEOUT_MS = 10_000;

/** Only a refusal of this recipient or this text is final. A wrong password or sender is the operator's to mend. */
function isFinal(error: unknown): boolean {
  const { command, responseCode = 0 } = error as { command?: string; responseCode?: number };
  return responseCode >= 500 && (command === "RCPT TO" || command === "DATA");
}

/** Mail is plain text, so a token's name cannot be taken for markup. */
export function smtpSender({ smtpUrl, from }: MailSettings, origin: string, log: Logger): Send {
  const timeouts = { connectionTimeout: TIMEOUT_MS, greetingTimeout: TIMEOUT_MS, socketTimeout: TIMEOUT_MS };
  const transport = createTransport({ url: smtpUrl, ...timeouts });
  return async (to, { id, title, body, path, createdAt }) => {
    try {
      await transport.sendMail({
        from,
        to: { name: "", address: to },
        subject: title,
        text: `${title}\n\n${body}\n\n${origin}${path}\n`,
        // The same on each attempt, so that a mail client can fold a repeat.
        messageId: `<notice-${id}-${createdAt.getTime()}@${new URL(origin).hostname}>`,
        headers: { "Auto-Submitted": "auto-generated" },
      });
      return "sent";
    } catch (error) {
      if (!isFinal(error)) throw error;
      log.warn({ notice: id, error: String(error) }, "the mail server refused a notice");
      return "refused";
    }
  };
}

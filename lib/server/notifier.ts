import { setTimeout as sleep } from "node:timers/promises";
import { currentOf, type Services, type ServicesSource } from "@/lib/api/services";
import { withoutQuery } from "@/lib/db/failures";
import { postEvents } from "@/lib/notices/events";
import { postExpiries } from "@/lib/notices/expiries";
import { type Send, sendNext } from "@/lib/notices/outbox";
import { dayOf } from "@/lib/tokens/days";
import { smtpSender } from "./mailer";
import type { Settings } from "./settings";

const PAUSE_MS = 2_000;

export interface Notifier {
  /** Posts what is new, and sends what is due. It logs its failures and never throws. */
  runOnce(signal?: AbortSignal): Promise<void>;
}

/** Every node runs one. The database keeps them from repeating each other. */
export function createNotifier(source: ServicesSource, send: Send | undefined): Notifier {
  const current = currentOf(source);
  const { db, clock, log } = current();
  const posted = new Set<number>();
  let expiriesDoneOn = "";
  const attempt = (job: string, work: () => Promise<void>): Promise<void> =>
    work().catch((error: unknown) =>
      log.warn({ error: String(withoutQuery(error)) }, `${job} failed, and will be tried again`),
    );

  return {
    async runOnce(signal) {
      const office = { db, catalog: current().catalog, mails: send !== undefined };
      await attempt("posting notices", () => postEvents(office, posted, clock()));
      await attempt("posting expiry notices", async () => {
        const now = clock();
        if (expiriesDoneOn !== dayOf(now)) await postExpiries(office, now);
        expiriesDoneOn = dayOf(now);
      });
      await attempt("sending mail", async () => {
        while (send && !signal?.aborted && (await sendNext(db, send, clock())));
      });
    },
  };
}

/** Returns the way to stop it, which waits for a mail that is on its way. */
export function startNotifier(
  current: () => Services,
  { mail, publicUrl }: Settings,
  localUrl: string,
): () => Promise<void> {
  const notifier = createNotifier(current, mail && smtpSender(mail, publicUrl ?? localUrl, current().log));
  const stopper = new AbortController();
  const { signal } = stopper;
  const running = (async () => {
    while (!signal.aborted) {
      await notifier.runOnce(signal);
      await sleep(PAUSE_MS, undefined, { signal }).catch(() => {});
    }
  })();
  return () => {
    stopper.abort();
    return running;
  };
}

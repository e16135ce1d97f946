import { AccessReader } from "@/lib/tokens/access-reader";

/**
 * The services to replace for requests that run inside a test's transaction. The app's own would read outside it:
 * they would miss its changes, and on the embedded engine wait for ever.
 */
export const servicesIn = (tx) => ({
  db: tx,
  access: new AccessReader({ $client: tx.session.client, select: (fields) => tx.select(fields) }),
  // A write that came later would outlive the transaction.
  uses: { note() {}, caughtUp() {} },
});

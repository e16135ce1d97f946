import type { Actor } from "@/lib/governance/audit";

/** Stands in the audit log for what follows from the config folder, which no user did here. */
export const catalogActor = (now: Date): Actor => ({ via: "catalog", userId: null, tokenId: null, address: null, now });

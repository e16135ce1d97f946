import type { Catalog } from "@/lib/catalog/types";
import { LAPSE_SECONDS } from "@/lib/catalog-changes/nodes";
import { unavailable } from "@/lib/errors/app-error";

const LEASE_MS = (LAPSE_SECONDS - 5) * 1000;

/**
 * A rename goes ahead without a node that has been silent too long, and a rule may then forbid a name which that node
 * does not know. So a node stops deciding shortly before the others could give it up, until it has been heard again.
 */
export class Lease {
  #endsAt = Infinity;
  readonly #outdated = new WeakSet<Catalog>();

  /** `askedAt` is the time before the node spoke. By the wall clock, which goes on while a machine is suspended. */
  renew(askedAt: number): void {
    this.#endsAt = askedAt + LEASE_MS;
  }

  /** Requests under way may still hold a catalog that has missed a rename. */
  outdate(catalog: Catalog): void {
    this.#outdated.add(catalog);
  }

  assertCovers(catalog: Catalog): void {
    if (Date.now() > this.#endsAt || this.#outdated.has(catalog))
      throw unavailable("This node cannot tell whether its catalog is current.");
  }
}

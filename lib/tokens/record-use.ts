import { type Database, inBatches } from "@/lib/db/database";
import { ADDRESSES_KEPT, saveUses, type Use } from "./save-uses";

const PRECISION_MS = 60_000;
const SAVE_AFTER_MS = 200;
const RETRY_AFTER_MS = 2_000;
const MOST_WAITING = 50_000;

/** What this node last read or noted of a token's use. */
export interface LastUse {
  readonly retiring: boolean;
  at: number;
  addresses: readonly string[];
}

const newestFirst = (newer: readonly string[], older: readonly string[]): string[] =>
  [...newer, ...older.filter((address) => !newer.includes(address))].slice(0, ADDRESSES_KEPT);

/** Keeps each token's last use and addresses. They are written in batches, so that a check waits for no write. */
export class UseRecorder {
  readonly #db: Database;
  readonly #onFailure: (error: unknown) => void;
  #waiting = new Map<number, Use>();
  #saving: Promise<void> | null = null;
  #queued: Promise<void> | null = null;
  #failing = false;
  #closed = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(db: Database, onFailure: (error: unknown) => void) {
    this.#db = db;
    this.#onFailure = onFailure;
  }

  /** At most once a minute, or when the address is new, so that a busy token costs no write for each call. */
  note(id: number, last: LastUse, address: string | null, now: Date): void {
    const at = now.getTime();
    if (at - last.at < PRECISION_MS && (address === null || last.addresses.includes(address))) return;
    if (this.#waiting.size >= MOST_WAITING) return;
    const addresses = address === null ? [] : [address];
    last.at = at;
    last.addresses = newestFirst(addresses, last.addresses);
    this.#add({ id, at, addresses, retiring: last.retiring });
  }

  /** For a call that may show or copy a last use: resolves once those noted so far are written. It never fails. */
  caughtUp(): Promise<void> | null {
    if (this.#failing) return null;
    return this.#waiting.size > 0 ? this.#flush() : this.#saving;
  }

  close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    return this.#flush();
  }

  #add(use: Use): void {
    const other = this.#waiting.get(use.id);
    if (other) {
      const [newer, older] = use.at >= other.at ? [use, other] : [other, use];
      this.#waiting.set(use.id, { ...newer, addresses: newestFirst(newer.addresses, older.addresses) });
    } else this.#waiting.set(use.id, use);
    if (this.#timer || this.#closed) return;
    const save = (): void => {
      this.#timer = undefined;
      void this.#flush();
    };
    this.#timer = setTimeout(save, this.#failing ? RETRY_AFTER_MS : SAVE_AFTER_MS).unref();
  }

  #flush(): Promise<void> {
    this.#queued ??= Promise.resolve(this.#saving).then(() => {
      const uses = [...this.#waiting.values()];
      this.#waiting = new Map();
      this.#queued = null;
      this.#saving = this.#save(uses).finally(() => {
        this.#saving = null;
      });
      return this.#saving;
    });
    return this.#queued;
  }

  async #save(uses: readonly Use[]): Promise<void> {
    const unsaved = new Set(uses);
    try {
      for (const batch of inBatches(uses, 2000)) await this.#saveBatch(batch, unsaved);
      this.#failing = false;
    } catch (error) {
      this.#failing = true;
      this.#onFailure(error);
    }
    for (const use of unsaved) if (this.#waiting.size < MOST_WAITING) this.#add(use);
  }

  async #saveBatch(batch: readonly Use[], unsaved: Set<Use>): Promise<void> {
    const leftovers = await saveUses(this.#db, batch);
    for (const use of batch) {
      const left = leftovers.get(use.id);
      if (left === "held") continue;
      unsaved.delete(use);
      if (!left) continue;
      // A token whose old secret is busy must not be listed as unused.
      const passedOn = { ...use, id: left.successorId, retiring: false };
      await this.#saveBatch([passedOn], unsaved.add(passedOn));
    }
  }
}

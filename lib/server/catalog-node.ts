import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { operationName } from "@/lib/api/graphql/operations";
import { operationsOf } from "@/lib/api/operations";
import type { CatalogControl, Reloaded, Services } from "@/lib/api/services";
import { outsideOperations } from "@/lib/catalog/apis/operations";
import { formatProblems } from "@/lib/catalog/problems";
import type { Catalog, CatalogProblem } from "@/lib/catalog/types";
import { adoptCatalog } from "@/lib/catalog-changes/adopt";
import {
  forgetNodes,
  migrationsKnownTo,
  type NodeReport,
  type Refusal,
  registerNode,
  reportNode,
  saveRefusal,
} from "@/lib/catalog-changes/nodes";
import { folderStamp } from "@/lib/catalog-changes/settled-folder";
import { stepCatalogWork } from "@/lib/catalog-changes/step";
import { versionOf } from "@/lib/catalog-changes/version";
import { withoutQuery } from "@/lib/db/failures";
import { AppError } from "@/lib/errors/app-error";
import type { Configuration } from "./configuration";
import { Lease } from "./lease";
import { readAgain } from "./read-again";
import type { Settings } from "./settings";

const ROUND_MS = 2_000;

type Loaded = Pick<Configuration, "catalog" | "problems">;

interface Host {
  readonly settings: Settings;
  readonly current: () => Services;
  swap(loaded: Loaded): void;
}

/** This process, as one of the nodes that share a database: it loads catalogs, and does its share of what follows. */
export class CatalogNode implements CatalogControl {
  readonly id = randomUUID();
  readonly lease = new Lease();
  readonly #host: Host;
  readonly #stopper = new AbortController();
  /** Replaced, but perhaps still serving a request. One can wait minutes for its body before it reads its token. */
  #earlier: Services[] = [];
  #refusal: Refusal | null = null;
  #joined = false;
  #queue: Promise<unknown> = Promise.resolve();
  #nextReload: Promise<Reloaded> | undefined;
  #running: Promise<void> | undefined;
  #watchedStamp: string | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Before the first request. */
  async join(): Promise<void> {
    const { settings, current } = this.#host;
    // The embedded database has room for one node, so any that it lists was killed.
    if (!settings.databaseUrl) await forgetNodes(current().db);
    const problems = await this.#adopt(current().catalog);
    if (problems.length === 0) return;
    throw new AppError(
      "bad_setup",
      `The catalog in ${settings.configDir} is not safe to use.\n\n${formatProblems(problems)}`,
    );
  }

  /** Those who ask while one waits for its turn share it. */
  reload(): Promise<Reloaded> {
    this.#nextReload ??= this.#inTurn(() => {
      this.#nextReload = undefined;
      return this.#reload();
    });
    return this.#nextReload;
  }

  /** For a signal, which has nobody to answer to. */
  reloadSoon(): void {
    this.reload().catch((error: unknown) => this.#warn(error, "The catalog was not reloaded, and the old one stays."));
  }

  reloadOnChange(): void {
    this.#watchedStamp = folderStamp(this.#host.settings.configDir);
  }

  /** Tells the others that this node lives, and reloads if there is cause. */
  report(): Promise<void> {
    return this.#inTurn(async () => {
      const { db, catalog } = this.#host.current();
      const askedAt = Date.now();
      const answer = await reportNode(db, this.#reportOn(catalog));
      if (answer === "given_up") await this.#rejoin();
      this.#heard(askedAt);
      if (answer === "reload" || this.#folderChanged()) await this.#reload();
    });
  }

  /** One batch of background work. False when there was none for this node. */
  work(): Promise<boolean> {
    const { db, catalog, clock } = this.#host.current();
    return stepCatalogWork(db, catalog, clock());
  }

  start(): void {
    this.#running ??= this.#run();
    this.#heard(Date.now());
  }

  async stop(): Promise<void> {
    this.#stopper.abort();
    await this.#running;
    await this.#queue;
    if (this.#joined) await forgetNodes(this.#host.current().db, this.id).catch(() => {});
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopper;
    const rest = (ms: number): Promise<void> => sleep(ms, undefined, { signal, ref: false }).catch(() => {});
    let failing = false;
    while (!signal.aborted) {
      const roundEnds = performance.now() + ROUND_MS;
      try {
        await this.report();
        for (let began = performance.now(); began < roundEnds && !signal.aborted; began = performance.now()) {
          if (!(await this.work())) break;
          // Half of the time is left to requests.
          await rest(Math.min(performance.now() - began, ROUND_MS));
        }
        failing = false;
      } catch (error) {
        if (!failing) this.#warn(error, "Background work on the catalog failed, and will be tried again.");
        failing = true;
      }
      await rest(Math.max(0, roundEnds - performance.now()));
    }
  }

  /** The embedded database has no other node that could go ahead. */
  #heard(askedAt: number): void {
    if (this.#running && this.#host.settings.databaseUrl) this.lease.renew(askedAt);
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => {});
    return result;
  }

  #folderChanged(): boolean {
    if (this.#watchedStamp === undefined) return false;
    const before = this.#watchedStamp;
    this.reloadOnChange();
    return this.#watchedStamp !== before;
  }

  #reportOn(catalog: Catalog): NodeReport {
    this.#earlier = this.#earlier.filter(({ underWay }) => underWay.requests > 0);
    const inUse = [this.#host.current(), ...this.#earlier].map((services) => services.catalog);
    return {
      id: this.id,
      name: `${hostname()}, process ${process.pid}`,
      version: versionOf(catalog),
      migrations: migrationsKnownTo([catalog, ...inUse]),
      refusal: this.#refusal,
    };
  }

  async #adopt(catalog: Catalog): Promise<CatalogProblem[]> {
    const { db, clock, routes, graphqlOperations } = this.#host.current();
    const operations = [
      ...operationsOf(routes),
      ...graphqlOperations.map((operation) => ({ ...operation, name: operationName(operation) })),
      ...outsideOperations(catalog),
    ];
    const node = { ...this.#reportOn(catalog), refusal: null };
    this.#joined = true;
    return adoptCatalog(db, { catalog, operations, node, now: clock() });
  }

  #swap(loaded: Loaded): void {
    this.#earlier.push(this.#host.current());
    this.#host.swap(loaded);
  }

  async #reload(): Promise<Reloaded> {
    const before = this.#host.current();
    const { log, clock } = before;
    const read = await readAgain(this.#host.settings, before.catalog);
    const problems = read.configuration ? await this.#adopt(read.configuration.catalog) : read.problems;
    if (!read.configuration || problems.length > 0) {
      this.#refusal = { at: clock().toISOString(), problems };
      log.error({ problems }, `The catalog was refused, and version ${versionOf(before.catalog)} stays in use.`);
      await saveRefusal(before.db, this.id, this.#refusal);
      return { version: versionOf(before.catalog), refused: problems };
    }
    this.#refusal = null;
    this.#swap(read.configuration);
    const { catalog, problems: tolerated } = read.configuration;
    log.info({ problems: tolerated.length }, `The catalog was reloaded, and is at version ${versionOf(catalog)}.`);
    return { version: versionOf(catalog), refused: [] };
  }

  /** While this node was cut off, a migration may have gone ahead without it. */
  async #rejoin(): Promise<void> {
    const services = this.#host.current();
    const problems = await this.#adopt(services.catalog);
    if (problems.length === 0) return;
    const catalog = { ...services.catalog, bundlesByRaw: new Map(), legacyScopes: new Map() };
    this.#swap({ catalog, problems });
    for (const earlier of this.#earlier) this.lease.outdate(earlier.catalog);
    services.log.error({ problems }, "This node has missed a rename, and grants tokens nothing until it is reloaded.");
    await registerNode(services.db, this.#reportOn(catalog));
    await this.#reload();
  }

  #warn(error: unknown, message: string): void {
    this.#host.current().log.warn({ error: String(withoutQuery(error)) }, message);
  }
}

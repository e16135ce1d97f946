import type { BlockList } from "node:net";
import type { Logger } from "pino";
import type { Catalog, CatalogProblem } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import type { Sessions } from "@/lib/directory/sessions";
import type { Actor } from "@/lib/governance/audit";
import type { AccessReader } from "@/lib/tokens/access-reader";
import type { UseRecorder } from "@/lib/tokens/record-use";
import type { DecisionLog } from "@/lib/usage/decision-log";
import type { GraphqlOperation } from "./graphql/operations";
import type { Route } from "./route";

export interface ApiSettings {
  readonly publicUrl?: string;
  readonly trustedProxies: BlockList;
  readonly tokenPrefix: string;
  readonly maxLifetimeDays: number;
  /** How long the decision log is kept. */
  readonly usageDays: number;
}

export interface Reloaded {
  /** Of the catalog that is in use afterwards. */
  readonly version: string;
  /** Empty unless the old catalog stays. */
  readonly refused: readonly CatalogProblem[];
}

/** This process, among those that share the database. */
export interface CatalogControl {
  readonly id: string;
  reload(): Promise<Reloaded>;
}

/** Everything that the API is given from outside. Each loaded version of the catalog has its own, which never changes. */
export interface Services {
  readonly db: Database;
  readonly catalog: Catalog;
  readonly problems: readonly CatalogProblem[];
  /** Whatever decides calls with this catalog counts itself here: a rename waits until none uses one from before it. */
  readonly underWay: { requests: number };
  readonly node: CatalogControl;
  /** Answers 503 if a rename may have gone ahead without this node. */
  readonly assertCatalogCurrent: () => void;
  readonly settings: ApiSettings;
  readonly sessions: Sessions;
  readonly routes: readonly Route[];
  readonly graphqlOperations: readonly GraphqlOperation[];
  readonly access: AccessReader;
  readonly uses: UseRecorder;
  readonly decisions: DecisionLog;
  readonly log: Logger;
  readonly clock: () => Date;
  /** Absent when the sample API is off. */
  readonly addSamples?: (tx: Database, admin: User, actor: Actor) => Promise<void>;
}

/** Fixed services, or the way to get those of the catalog now in use. Ask once for each piece of work. */
export type ServicesSource = Services | (() => Services);

export const currentOf = (source: ServicesSource): (() => Services) =>
  typeof source === "function" ? source : () => source;

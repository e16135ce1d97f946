/** One connection of either engine, for plain SQL on a schema that may not be the current one. */
export interface Queries {
  query<Row>(text: string, params?: unknown[]): Promise<{ rows: Row[] }>;
}

export interface Connection extends Queries {
  close(): Promise<void>;
}

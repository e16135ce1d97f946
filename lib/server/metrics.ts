import { createHash, timingSafeEqual } from "node:crypto";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Trace } from "@/lib/api/trace";
import type { OpenDatabase } from "@/lib/db/database";

export interface Metrics {
  record(trace: Trace, status: number, seconds: number): void;
  mayRead(authorization: string | undefined): boolean;
  read(): Promise<string>;
  readonly contentType: string;
}

interface Sources {
  readonly inFlight: () => number;
  readonly connections: OpenDatabase["connections"];
}

const BUCKET_SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 5, 15];

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Every label's values come from the program, never from a request, so no caller can add a series. */
export function createMetrics(token: string, { inFlight, connections }: Sources): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const requests = new Counter({
    name: "scopewright_requests_total",
    help: "Requests answered, with the reason for those that were refused.",
    labelNames: ["operation", "status", "reason"],
    registers,
  });
  const durations = new Histogram({
    name: "scopewright_request_duration_seconds",
    help: "The time from a request's arrival to its answer.",
    labelNames: ["operation"],
    buckets: BUCKET_SECONDS,
    registers,
  });
  new Gauge({
    name: "scopewright_requests_in_flight",
    help: "Requests that have yet to be answered.",
    registers,
    collect() {
      this.set(inFlight());
    },
  });
  if (connections)
    new Gauge({
      name: "scopewright_database_connections",
      help: "PostgreSQL connections that are busy or idle, and queries that are waiting for one.",
      labelNames: ["state"],
      registers,
      collect() {
        for (const [state, count] of Object.entries(connections())) this.set({ state }, count);
      },
    });

  const expected = digest(token);
  return {
    record({ operation, reason = "" }, status, seconds) {
      requests.inc({ operation, status, reason });
      durations.observe({ operation }, seconds);
    },
    mayRead: (authorization) => timingSafeEqual(digest(authorization?.match(/^bearer +(.+)$/i)?.[1] ?? ""), expected),
    read: () => registry.metrics(),
    contentType: registry.contentType,
  };
}

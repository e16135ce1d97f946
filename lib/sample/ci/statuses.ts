import type { CiStatus } from "@/lib/db/schema/sample-ci";

/** Every pipeline has one job a stage. The last waits to be played. */
export const STAGES = ["build", "test", "deploy"] as const;

export const ACTIVE: readonly CiStatus[] = ["pending", "running"];

export const isFinished = (status: CiStatus): boolean => ["success", "failed", "canceled"].includes(status);

const PRECEDENCE: readonly CiStatus[] = ["running", "pending", "failed", "canceled", "success"];

export const pipelineStatus = (ofJobs: readonly CiStatus[]): CiStatus =>
  PRECEDENCE.find((status) => ofJobs.includes(status)) ?? "manual";

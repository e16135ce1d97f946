import { z } from "zod";
import { timestamp } from "@/lib/sample/replies";
import type { Runner } from "./runners";

export const runnerType = z.enum(["project_type", "group_type", "instance_type"]);

export const runnerSchema = z.object({
  id: z.int(),
  description: z.string(),
  runner_type: runnerType,
  is_shared: z.boolean(),
  paused: z.boolean(),
  active: z.boolean(),
  status: z.literal("never_contacted"),
  run_untagged: z.boolean(),
  tag_list: z.array(z.string()),
  created_at: timestamp,
});

export function runnerJson(runner: Runner): z.output<typeof runnerSchema> {
  return {
    id: runner.id,
    description: runner.description,
    runner_type: `${runner.level}_type`,
    is_shared: runner.level === "instance",
    paused: runner.paused,
    active: !runner.paused,
    status: "never_contacted",
    run_untagged: runner.runUntagged,
    tag_list: runner.tags,
    created_at: runner.createdAt.toISOString(),
  };
}

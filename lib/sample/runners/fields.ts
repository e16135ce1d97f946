import { z } from "zod";
import { blankAsAbsent, boolean, list } from "@/lib/errors/fields";
import { description, title } from "@/lib/sample/params";

export const runnerFields = z.object({
  description: description(255),
  paused: blankAsAbsent(boolean),
  run_untagged: blankAsAbsent(boolean),
  tag_list: list(title).pipe(z.array(z.string()).max(50)).optional(),
});

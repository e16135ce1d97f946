import { z } from "zod";
import { blankAsAbsent, boolean, list } from "@/lib/errors/fields";
import { labelName } from "@/lib/sample/labels/label-name";
import { description, title } from "@/lib/sample/params";
import { MAX_LABELS } from "./issue-labels";

export const issueFields = z.object({
  title,
  description: description(100_000),
  confidential: blankAsAbsent(boolean),
  labels: list(labelName).pipe(z.array(z.string()).max(MAX_LABELS)).optional(),
});

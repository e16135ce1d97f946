import { z } from "zod";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import { title } from "@/lib/sample/params";
import { branch } from "@/lib/sample/repository/branch-param";
import { isCron, isTimeZone } from "./cron";

export const scheduleFields = z.object({
  description: title,
  ref: branch,
  cron: title.refine(isCron, "must be five cron fields, such as 0 2 * * *"),
  cron_timezone: blankAsAbsent(title.refine(isTimeZone, "must be a time zone, such as Europe/Paris")),
  active: blankAsAbsent(boolean),
});

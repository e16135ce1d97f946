import { z } from "zod";
import { DEFAULT_BRANCH, isDefaultBranch } from "./git";

/** The branch that a write names. */
export const branch = z
  .string()
  .refine(isDefaultBranch, `does not exist; the only branch is ${DEFAULT_BRANCH}`)
  .transform(() => DEFAULT_BRANCH);

import type { AssignablePermission } from "./types";

const DESTRUCTIVE_VERBS: ReadonlySet<string> = new Set(
  "ban block deactivate delete deprovision destroy erase purge reject remove reset revoke transfer wipe".split(" "),
);
const LEADING_ACTIONS = ["read", "create", "update"];

/** Any word counts, so that force_delete does. */
export function isDestructive(action: string): boolean {
  return action.split("_").some((word) => DESTRUCTIVE_VERBS.has(word));
}

/** Read, create, update, the others by name, and destructive ones last. */
export function compareActions(a: AssignablePermission, b: AssignablePermission): number {
  return rank(a) - rank(b) || a.action.localeCompare(b.action, "en");
}

function rank({ action, destructive }: AssignablePermission): number {
  if (destructive) return LEADING_ACTIONS.length + 1;
  return LEADING_ACTIONS.includes(action) ? LEADING_ACTIONS.indexOf(action) : LEADING_ACTIONS.length;
}

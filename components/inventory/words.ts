import { OUTCOME_TITLES } from "@/components/usage/words";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { FindingKind, TokenBreadth } from "@/lib/review/options";
import { UNUSED_DAYS } from "@/lib/tokens/limits";

export const FINDING_TITLES: Record<FindingKind, string> = {
  legacy_api: "Legacy full access",
  broad_destructive: "Broad and destructive",
  unused: `Unused for ${UNUSED_DAYS} days`,
  owner_blocked: "Owner blocked",
  stale_permission: "Outdated permission",
};

export const BREADTH_TITLES: Record<TokenBreadth, string> = {
  everything: "Legacy full access",
  legacy: "Other legacy scopes",
  instance: "The instance",
  all_memberships: "All memberships",
  groups: "Whole groups",
  projects: "Projects only",
  account: "Account only",
};

export const KIND_TITLES = { personal: "Personal token", group: "Group token", project: "Project token" };

export const ACCESS_TITLES = {
  selected_memberships: "Selected places",
  personal_projects: "The owner's personal projects",
  all_memberships: "All the owner's memberships",
  user: "The owner's account",
  instance: "The instance",
};

export function stopTitle({ kind, group }: InventoryToken["stops"][number]): string {
  const where = group ? ` in ${group.path}` : "";
  return {
    shut_out: `Shut out of ${group?.path}`,
    pending_approval: `Waiting for approval${where}`,
    approval_denied: `Approval denied${where}`,
    rule: `Restricted by a rule${where}`,
    owner_blocked: "Stopped: owner blocked",
    switched_off: "Fine-grained tokens are off",
  }[kind];
}

export const REASON_TITLES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(OUTCOME_TITLES).filter(([outcome]) => outcome !== "allowed"),
);

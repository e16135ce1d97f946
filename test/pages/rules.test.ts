import { expect, test } from "vitest";
import { applyingRules } from "@/components/wizard/applying-rules";
import { emptyDraft, settingOf } from "@/components/wizard/draft";
import { facts, place, view } from "./setting";

const rule = { path: "acme", max_lifetime_days: 14, forbid_legacy: true, forbiddenRaw: ["retry_job"] };
const setting = settingOf(view, { ...facts, rules: [rule] });
const on = (access, path, ...permissions) => ({
  parts: [{ key: 1, access, places: path ? [place(1, "project", path)] : [], permissions }],
});
const botOf = (path) => ({ bot: { holder: place(1, "project", path), accessLevel: 30 } });

// For each rule that applies: whether each breach blocks the submit.
test.each([
  ["a group with a like name", on("selected_memberships", "acme-labs/toy", "run_job"), []],
  ["personal projects", on("personal_projects", null, "run_job"), []],
  ["a project inside, within the rules", on("selected_memberships", "acme/api", "read_job"), [[]]],
  [
    "a project inside, breaking two",
    { ...on("selected_memberships", "acme/api", "run_job"), expiry: 15 },
    [[true, true]],
  ],
  ["all memberships, breaking two", { ...on("all_memberships", null, "run_job"), expiry: 15 }, [[false, false]]],
  ["a personal legacy token", { legacy: true }, [[false]]],
  ["a legacy bot inside", { legacy: true, ...botOf("acme/api") }, [[true]]],
  ["a legacy bot elsewhere", { legacy: true, ...botOf("labs/toy") }, []],
])("the wizard's rules for %s", (_, changes, expected) => {
  const applying = applyingRules({ ...emptyDraft(facts), expiry: 14, ...changes }, setting);
  expect(applying.map(({ breaches }) => breaches.map(({ blocks }) => blocks))).toEqual(expected);
});

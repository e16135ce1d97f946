import { expect, test } from "vitest";
import { emptyDraft, withAccess } from "@/components/wizard/draft";
import { scopesRequest } from "@/components/wizard/draft-grant";
import { linkTo } from "@/components/wizard/link-to";
import { draftFromLink } from "@/components/wizard/prefill";
import { roleWarning } from "@/components/wizard/role-warning";
import { problemsOf } from "@/components/wizard/steps";
import { localPath } from "@/lib/directory/local-path";
import { facts, place, setting } from "./setting";

const api = place(1, "project", "acme/api");
const tools = place(2, "group", "tools");
const part = (places, permissions, access = "selected_memberships", key = 1) => ({ key, access, places, permissions });
const draft = (parts, more) => ({ ...emptyDraft(facts), name: "CI", parts, ...more });
const fromLink = (link) => draftFromLink(new URL(link, "http://here.invalid").searchParams, [api, tools], facts);

test("a permission for groups is not asked for on the projects beside them", () => {
  expect(scopesRequest(draft([part([api, tools], ["read_group", "read_job"])]), setting)).toEqual([
    { access: "selected_memberships", permissions: ["read_group", "read_job"], group_ids: [2], project_ids: [] },
    { access: "selected_memberships", permissions: ["read_job"], group_ids: [], project_ids: [1] },
  ]);
});

test("a selection comes back after a look at a wider access", () => {
  const wide = withAccess(withAccess(part([api], ["read_job"]), "personal_projects"), "all_memberships");
  expect(wide.places).toEqual([]);
  expect(withAccess(wide, "selected_memberships").places).toEqual([api]);
});

test.each([
  [draft([part([api], ["read_job"])]), undefined],
  [draft([part([], []), part([], ["read_user"], "user", 2)]), undefined],
  [draft([part([api], ["read_job"])], { name: " " }), "details"],
  [draft([part([api], ["read_job"])], { expiry: "2030-06-15" }), "details"],
  [draft([part([api], ["read_job"])], { expiry: "2030-06-16" }), undefined],
  [draft([part([api], ["read_job"])], { expiry: "2031-02-30" }), "details"],
  [draft([part([api], ["read_job"])], { expiry: "2031-06-16" }), "details"],
  [draft([part([], [])]), "access"],
  [draft([part([], ["read_job"]), part([], ["read_user"], "user", 2)]), "access"],
  [draft([part([api], [])]), "permissions"],
  [draft([part([api, tools], ["read_group"])]), "permissions"],
])("the first incomplete step, case %#", (given, step) => {
  expect(problemsOf(given, setting)[0]?.step).toBe(step);
});

test("a link carries a draft whole", () => {
  const given = draft([part([api, tools], ["read_job"]), part([], ["read_user"], "user", 2)], {
    name: "a&b=c #1, 100%",
    description: "é/@:",
    expiry: "2030-12-01",
  });
  expect(fromLink(linkTo(given))).toMatchObject({ draft: given, flags: [] });
});

test("a target that a link misspells is flagged, and never becomes a wider one", () => {
  const { draft: filled, flags } = fromLink("?scope=@all:read_job&expires_in=9999");
  expect(filled).toMatchObject({ expiry: 30, parts: [part([], ["read_job"])] });
  expect(flags).toEqual([expect.stringContaining("@all"), expect.stringContaining("9999")]);
});

test.each([
  ["read_job", part([api], []), undefined],
  [
    "run_job",
    part([api], []),
    "It needs the Developer role, and you are Reporter on acme/api. A token never exceeds its owner.",
  ],
  ["run_job", part([], [], "personal_projects"), undefined],
  ["run_job", part([], [], "all_memberships"), "It needs the Developer role, which you hold nowhere."],
  ["read_label", part([place(3, "project", "open", { visibility: "public", accessLevel: null })], []), undefined],
  ["read_runner", part([], [], "instance"), "Only an admin can use this, so it would do nothing for you."],
])("the role warning for %s, case %#", (name, where, warning) => {
  expect(roleWarning(setting.permissions.get(name), where, setting)).toBe(warning);
});

test.each([
  "//evil.invalid",
  "/\\evil.invalid",
  "https://evil.invalid",
  "/.//evil.invalid",
  "/\t/evil.invalid",
  "/api/v4/user",
  null,
])("sign-in does not lead to %j", (wanted) => {
  expect(localPath(wanted)).toBe("/tokens");
});

test("a bot's role that the server would refuse holds up the first step", () => {
  const refused = (own) =>
    [10, 15, 20, 30, 40, 50].filter((accessLevel) => {
      const bot = { holder: { ...api, accessLevel: own }, accessLevel };
      return problemsOf(draft([part([api], ["read_job"])], { bot }), setting)[0]?.step === "details";
    });
  expect(refused(40)).toEqual([15, 50]);
  expect(refused(50)).toEqual([]);
});

import { describe, expect, test } from "vitest";
import { BUNDLES_DIR } from "./layout";
import { nounOf } from "./site";
import { bundle, loadWith, rawFile, roleFile, SHIPPED_CONFIG } from "./test-config";
import { DEFAULT_WORDS, sayIn } from "./words";

const words = { group: nounOf("organization"), project: nounOf("user space") };

describe("own words", () => {
  test.each([
    ["A group or project", "An organization or user space"],
    ["Groups and projects", "Organizations and user spaces"],
    [
      "a project's bot, in a subgroup of a top-level group.",
      "a user space's bot, in a sub-organization of a top-level organization.",
    ],
    ["Directory Group: Read", "Directory Organization: Read"],
  ])("%s", (ours, theirs) => {
    expect(sayIn(words, ours)).toBe(theirs);
    expect(sayIn(DEFAULT_WORDS, ours)).toBe(ours);
  });

  test("leave names and other people's text alone", () => {
    const names = "group_id /projects/:id my-group group.created acme/project grouping";
    expect(sayIn(words, names)).toBe(names);
    const say = (...sentence) => sayIn(words, ...sentence);
    expect(say`No project in ${"a group"}, of ${0}`).toBe("No user space in a group, of 0");
  });

  test("may be ours, the other way round", () => {
    expect(sayIn({ group: nounOf("project"), project: nounOf("repository") }, "groups hold projects")).toBe(
      "projects hold repositories",
    );
  });

  test.each(["an app", "a unit", "an hour", "an SLA", "a URL", "a team"])("take the right article: %s", (phrase) => {
    expect(sayIn({ ...words, group: nounOf(phrase.split(" ")[1]) }, "a group")).toBe(phrase);
  });
});

describe("the site file", () => {
  const needing = (name) => ({ name, permissions: [name], boundaryTypes: ["project"] });
  const options = { defaultsDir: SHIPPED_CONFIG, operations: ["create_member", "read_project"].map(needing) };
  const site = { "site.yml": "words: { project: workspace }" };

  test("brings in what the built-in operations need, and gives it to roles by their level", () => {
    const roles = { ...roleFile("low", 5), ...roleFile("mid", 45), ...roleFile("top", 50), ...roleFile("odd", 100) };
    const { catalog, problems } = loadWith({ ...site, ...roles }, options);
    expect([problems, catalog.site.sampleApi, catalog.features]).toEqual([[], false, []]);
    expect(catalog.assignable.get("read_project").title).toBe("Directory Workspace: Read");
    expect(catalog.assignable.has("read_work_item")).toBe(false);
    const holders = (type) =>
      [...catalog.roles.values()].filter((role) => role.permissions[type].has("create_member")).map(({ name }) => name);
    expect([holders("project"), holders("group")]).toEqual([["mid", "top"], ["top"]]);
  });

  test("keeps the shipped roles and scopes from granting a permission that only shares a name with the sample's", () => {
    const { catalog } = loadWith({ ...site, ...rawFile("read", "issue"), ...rawFile("download", "code") }, options);
    expect([...catalog.anonymous]).toEqual([]);
    expect(catalog.roles.get(50).permissions.project.has("read_job")).toBe(false);
    expect([...catalog.legacyScopes.keys()]).toEqual(["admin_mode", "api", "read_api", "sudo"]);
  });

  test.each([
    ["a raw permission of ours", rawFile("create", "member"), "token management's own"],
    [
      "a bundle of ours",
      { [`${BUNDLES_DIR}/a/member/create.yml`]: bundle("create_member", ["read_job"]) },
      "token management's own",
    ],
    ["a misspelled key", { "site.yml": "sample-api: false" }, "Unknown key"],
    ["markup for a word", { "site.yml": "words: { group: <b> }" }, '"words"'],
  ])("is unsafe with %s", (_, files, message) => {
    const { problems } = loadWith({ ...site, ...files }, options);
    expect(problems.filter(({ unsafe }) => unsafe).map((problem) => problem.message)).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test("is not needed, nor are the permissions for syncing", () => {
    const { catalog, problems } = loadWith(
      {},
      { defaultsDir: SHIPPED_CONFIG, operations: [needing("sync_directory")] },
    );
    expect([problems, catalog.site]).toEqual([[], { sampleApi: true, management: "folder", words: DEFAULT_WORDS }]);
    expect(catalog.assignable.size).toBe(2);
  });
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { importDirectory } from "@/lib/directory/import";
import { readMembersFile } from "@/lib/directory/members-file";
import { commandLineActor } from "@/lib/governance/audit";
import { scratchFolder } from "@/test/support/scratch";
import { dump } from "@/test/support/team";
import { directoryApp } from "./company";

const app = directoryApp({
  users: [
    { username: "root", admin: true },
    { username: "owner" },
    { username: "dev", email: "dev@example.com" },
    { username: "ops" },
  ],
  groups: [{ path: "acme", members: { owner: "owner", dev: "developer" } }],
  projects: [{ path: "acme/api" }],
});

describe("a sheet of memberships", () => {
  function importSheet(...lines) {
    const file = join(scratchFolder(), "members.csv");
    writeFileSync(file, lines.join("\r\n"));
    return importDirectory(app.db, app.catalog, readMembersFile(file), commandLineActor(app.clock.now));
  }

  test("with errors saves nothing, and names the row of each", async () => {
    const before = await dump(app.db);
    const rows = [
      "ops;acme;guest",
      "nobody;acme;guest",
      ";;",
      "dev;acme/gone;guest",
      "dev;acme;boss",
      "dev;acme/api;",
      "OPS;Acme;reporter",
      "owner;acme;none",
    ];
    const { message } = await importSheet("Members", "", "User;Path;Role", ...rows).catch((error) => error);
    expect(message.split("\n  ")).toEqual([
      "Nothing was imported:",
      expect.stringMatching(/^row 5 has the member nobody, who is not a user/),
      "row 7 names acme/gone, which is no group or project",
      expect.stringMatching(/^row 8 gives dev the role "boss"/),
      "row 9 has no role",
      "row 10 lists the member OPS again, after row 4",
      expect.stringMatching(/^row 11 takes away the last owner of acme/),
    ]);
    expect((await dump(app.db)).memberships).toEqual(before.memberships);
  });

  test("sets and removes roles, by username or address", async () => {
    await importSheet("username,path,role", "ops,acme/api,Maintainer", "DEV@example.com,acme,none");
    const { body } = await app.as("root")("GET /projects/acme%2Fapi/members");
    expect(
      body
        .filter(({ bot }) => !bot)
        .map((member) => [member.username, member.access_level, member.direct_access_level]),
    ).toEqual([
      ["owner", 50, null],
      ["ops", 40, 40],
    ]);
  });
});

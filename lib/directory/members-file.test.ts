import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "@/test/support/scratch";
import { readMembersFile } from "./members-file";

function read(content) {
  const file = join(scratchFolder(), "members.csv");
  writeFileSync(file, content);
  return readMembersFile(file).sheet;
}

const PLAIN = "username,path,role,notes\ndev,acme/api,developer,café\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", PLAIN, 2],
  ["a byte-order mark", `\uFEFF${PLAIN}`, 2],
  ["UTF-16 with tabs", utf16(`\uFEFF${PLAIN.replaceAll(",", "\t")}`), 2],
  ["big-endian UTF-16", utf16(`\uFEFF${PLAIN}`).swap16(), 2],
  ["UTF-16 with no mark", utf16(PLAIN), 2],
  ["Windows-1252", Buffer.from(PLAIN.replace("dev,", "dev\u00A0,"), "latin1"), 2],
  ["semicolons", PLAIN.replaceAll(",", ";").replace("café", "a, b, c, d"), 2],
  ["Excel's sep= hint", `sep=;\r\n${PLAIN.replaceAll(",", ";")}`, 2],
  ["other headings, case and order", 'Access Level, "GROUP" ,User_Name\rdeveloper, "acme/api" , dev\r', 2],
  ["blank rows and columns", "\n,,,\n,username,path,role,\n\n,,,,\n,dev,acme/api,developer,\n\n", 6],
  ["a title row", `"Members, by role";;\n\n${PLAIN.replaceAll(",", ";")}`, 4],
  ["a title of two lines", `"Members\nin June"\n${PLAIN}`, 3],
  ["a title that holds headings", `Export,group,role\n${PLAIN}`, 3],
])("reads %s", (_, content, row) => {
  expect(read(content)).toEqual({
    members: [{ label: `row ${row}`, login: "dev", path: "acme/api", role: "developer" }],
    problems: [],
  });
});

test.each([
  ["", "has no header row"],
  ["dev,acme,guest\n", "has no header row"],
  ["Title\nusername,path\n", "row 2, the header, has no role column"],
  ["username,group,project,role\n", 'row 1 has "group" and "project"; keep one as the path'],
  ["username,path,role,expires\n", 'row 1 has the unknown column "expires"'],
  [`${PLAIN}\n"ops,acme,guest\n`, "Row 4 opens a quote"],
  [`${PLAIN}ops,acme,guest,"oops\nold,acme,none,"left"\n`, "Row 3 opens a quote"],
  ["PK\u0003\u0004", "Save the sheet as CSV"],
])("refuses %j", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("names the row of a short line, and of a value under no heading", () => {
  expect(read("username,path,role\ndev\nops,acme,guest,2030-01-01\n").problems).toEqual([
    "row 2 has no path and no role",
    "row 3 has a value in column 4, which has no heading",
  ]);
});

test("reads a level however the sheet formats it, and leaves a fraction to be refused", () => {
  const { members } = read("user;path;role;Remarks\na;x;30.0\nb;x;30,00\nc;x;３０\nd;x;30.5\n");
  expect(members.map(({ role }) => role)).toEqual(["30", "30", "30", "30.5"]);
});

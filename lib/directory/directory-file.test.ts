import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "@/test/support/scratch";
import { readDirectoryFile } from "./directory-file";

function write(content) {
  const path = join(scratchFolder(), "directory.yml");
  writeFileSync(path, content);
  return path;
}

const YAML =
  "users:\n  - { username: dev, name: Zoë, admin: yes }\ngroups:\n  - { path: acme, members: { dev: 30 } }\n";
const DIRECTORY = {
  users: [{ username: "dev", name: "Zoë", admin: true }],
  groups: [{ path: "acme", members: { dev: "30" } }],
  projects: [],
};

test.each([
  ["YAML", YAML],
  ["YAML with a byte-order mark and CRLF", `\ufeff${YAML.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${YAML}`, "utf16le")],
  ["JSON indented with tabs", JSON.stringify(DIRECTORY, null, "\t")],
])("reads %s", (_title, content) => {
  expect(readDirectoryFile(write(content))).toEqual(DIRECTORY);
});

test.each([
  ["", "the file is empty"],
  ["- dev", "the file must be a mapping"],
  ["user: []", "user is not a known field"],
  ["users: [{ name: Dev }]", "users[0].username is missing"],
  ["users: [{ username: 42 }]", "users[0].username needs at least one letter"],
  ["users: [{ username: 1.10 }]", "users[0].username must be text; put it in quotes"],
  ["users: [{ username: dev, blokced: true }]", "users[0].blokced is not a known field"],
  ["users: [{ username: dev, admin: maybe }]", "users[0].admin must be true or false"],
  ["users: [{ username: dev, password: 12345678 }]", "users[0].password must be text"],
  ["users: [{ username: dev, password: short }]", "users[0].password is too short"],
  ["users: [{ username: dev, email: nobody@no-email.invalid }]", "users[0].email is reserved"],
  ['users: [{ username: dev, name: "\\e[32mDev" }]', "users[0].name must be one line"],
  ['users: [{ username: dev, name: "Dev\\nAdmin" }]', "users[0].name must be one line"],
  ["groups: [{ path: a/../b }]", "groups[0].path is names joined by /"],
  ["groups: [{ path: a, visibility: secret }]", "groups[0].visibility must be private, internal or public"],
  ["groups: [{ path: a, members: [dev] }]", "groups[0].members must map usernames to roles"],
  ["groups: [{ path: a, members: { dev: } }]", "groups[0].members.dev has no value"],
])("refuses %j", (content, message) => {
  expect(() => readDirectoryFile(write(content))).toThrow(message);
});

test("refuses a file of more than 50 MiB", () => {
  const path = write("");
  truncateSync(path, 50 * 1024 * 1024 + 1);
  expect(() => readDirectoryFile(path)).toThrow("50 MiB");
});

test("reads a whole number as an external id, but not one that YAML would change", () => {
  const read = (id) =>
    readDirectoryFile(write(`users:\n  - { username: dev, external_id: ${id} }`)).users[0].external_id;
  expect(["7", '"007"', "0a1f", "007-b"].map(read)).toEqual(["7", "007", "0a1f", "007-b"]);
  for (const id of ["007", "12e3", "0x1f", "1.0"]) expect(() => read(id)).toThrow(`external_id ${id} would be read as`);
  expect(() => read("12345678901234567890")).toThrow("put it in quotes");
});

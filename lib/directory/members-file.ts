import { type CsvRow, readCsvFile } from "@/lib/files/read-csv";
import { type Directory, MAX_FILE_BYTES, refuseImport } from "./directory-file";
import type { ListedMember } from "./import-members";

/** The headings of each column, in lower case and without spaces or punctuation. */
const HEADINGS = {
  login: ["username", "user", "member", "login", "email", "emailaddress"],
  path: ["path", "fullpath", "place", "group", "project", "grouporproject"],
  role: ["role", "accesslevel"],
};
const TITLES = { login: "username", path: "path", role: "role" };
const FIELDS = ["login", "path", "role"] as const;
const REMARKS = ["name", "fullname", "note", "notes", "comment", "comments", "remark", "remarks"];

const keyOf = (heading: string): string => heading.toLowerCase().replace(/[\s_.:*-]/g, "");
const fieldsIn = (cells: readonly string[]): (typeof FIELDS)[number][] =>
  FIELDS.filter((field) => cells.some((cell) => HEADINGS[field].includes(keyOf(cell))));

/** A spreadsheet may give the level 30 as 30.00 or 30,0, or in full-width digits. */
const asTyped = (role: string): string => role.normalize("NFKC").replace(/^(\d+)[.,]00?$/, "$1");

// One heading alone may be a title, or somebody's name.
const headerScore = (cells: readonly string[]): number => Math.max(0, fieldsIn(cells).length - 1);

function columnsOf({ number, cells }: CsvRow): Record<(typeof FIELDS)[number], number> {
  const problems: string[] = [];
  const find = (field: (typeof FIELDS)[number]): number => {
    const columns = cells.flatMap((cell, index) => (HEADINGS[field].includes(keyOf(cell)) ? index : []));
    if (columns.length === 0) problems.push(`row ${number}, the header, has no ${TITLES[field]} column`);
    if (columns.length > 1)
      problems.push(
        `row ${number} has ${columns.map((index) => `"${cells[index]}"`).join(" and ")}; keep one as the ${TITLES[field]}`,
      );
    return columns[0] ?? 0;
  };
  const columns = { login: find("login"), path: find("path"), role: find("role") };
  // Passing over a column such as "expires" would grant more than the sheet says.
  for (const cell of cells.filter((each) => each && fieldsIn([each]).length === 0 && !REMARKS.includes(keyOf(each))))
    problems.push(
      `row ${number} has the unknown column "${cell}"; remove it, or call it "notes" to have it passed over`,
    );
  return problems.length > 0 ? refuseImport(problems) : columns;
}

/** A sheet of memberships: one row for each, with a username, a path and a role. */
export function readMembersFile(file: string): Directory {
  const table = readCsvFile(file, { maxBytes: MAX_FILE_BYTES, headerScore });
  if (!table) refuseImport(["the file has no header row; it needs the columns username, path and role"]);
  const { header, rows } = table;
  const columns = columnsOf(header);
  const members: ListedMember[] = [];
  const problems: string[] = [];
  for (const { number, cells } of rows) {
    const label = `row ${number}`;
    const cell = (field: (typeof FIELDS)[number]): string => cells[columns[field]] ?? "";
    const blank = FIELDS.filter((field) => cell(field) === "").map((field) => TITLES[field]);
    const stray = cells.findIndex((value, index) => value !== "" && !header.cells[index]);
    if (blank.length > 0) problems.push(`${label} has no ${blank.join(" and no ")}`);
    else if (stray >= 0) problems.push(`${label} has a value in column ${stray + 1}, which has no heading`);
    else members.push({ label, login: cell("login"), path: cell("path"), role: asTyped(cell("role")) });
  }
  return { users: [], groups: [], projects: [], sheet: { members, problems } };
}

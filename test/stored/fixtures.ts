import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect } from "vitest";

export const backupOf = (version) => join(import.meta.dirname, `version-${version}.jsonl`);
export const recordOf = (version) =>
  JSON.parse(readFileSync(join(import.meta.dirname, `version-${version}.answers.json`), "utf8"));

/** The header, and each table's rows as objects. */
export function contentsOf(file) {
  const bytes = readFileSync(file);
  const text = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  const [header, ...lines] = text.trim().split("\n").map(JSON.parse);
  const tables = {};
  let table = null;
  for (const line of lines) {
    if (Array.isArray(line)) table.rows.push(Object.fromEntries(line.map((value, i) => [table.columns[i], value])));
    else if (line.table) table = tables[line.table] = { ...line, rows: [] };
  }
  return { header, tables };
}

/** Every stored value is still there. Tables and columns may have been added. */
export function expectWhole(before, after) {
  for (const [name, { columns, rows, sequences }] of Object.entries(before.tables)) {
    const asText = (all) => all.map((row) => JSON.stringify(columns.map((column) => row[column]))).sort();
    expect(asText(after.tables[name].rows), name).toEqual(asText(rows));
    expect(after.tables[name].sequences, name).toMatchObject(sequences);
  }
}

/** Each token gets the answers that it got from the release that stored it. */
export async function expectSameAnswers(app, version) {
  app.clock.now = new Date(contentsOf(backupOf(version)).header.created_at);
  for (const { name, token, outcomes } of recordOf(version).answers) {
    for (const [request, outcome] of Object.entries(outcomes)) {
      const { status, body } = await app.call(request, { token });
      expect(status === 200 ? `${body.length} jobs` : body.reason, `${name}: ${request}`).toBe(outcome);
    }
  }
}

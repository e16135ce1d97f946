import { CsvError, parse } from "csv-parse/sync";
import { decodeText } from "./decode-text";
import { readBytes } from "./read-bytes";
import { UnreadableFile } from "./unreadable-file";

export interface CsvRow {
  /** As a spreadsheet counts: from 1, blank rows included, and a cell of several lines as one. */
  readonly number: number;
  readonly cells: readonly string[];
}

const DELIMITERS = [",", ";", "\t", "|"];
const MOST_ROWS_ABOVE_HEADER = 50;
const ZIP_OR_XLS = ["504b0304", "d0cf11e0"];

// A trim also takes no-break spaces, which come with pasted text.
const tidy = (cell: string): string => cell.replace(/[\u200B\uFEFF]/g, "").trim();

function rowsOf(text: string, delimiter: string, to?: number): CsvRow[] {
  const records = parse(text, {
    delimiter,
    to,
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== "\t",
  });
  return records.map((cells, index) => ({ number: index + 1, cells: cells.map(tidy) }));
}

/**
 * Reads a table as spreadsheets save it. The header is the first row that `isHeader` admits, and gives away the
 * delimiter. Rows above it and blank rows are left out. Null when there is no header.
 */
export function readCsvFile(
  path: string,
  { maxBytes, isHeader }: { maxBytes: number; isHeader: (cells: readonly string[]) => boolean },
): { header: CsvRow; rows: CsvRow[] } | null {
  const bytes = readBytes(path, maxBytes);
  if (ZIP_OR_XLS.includes(bytes.toString("hex", 0, 4)))
    throw new UnreadableFile(path, {
      problem: "It is a workbook or an archive, not CSV.",
      fix: "Save the sheet as CSV.",
    });
  // Excel hides this hint, so it is not a row.
  const text = decodeText(path, bytes, { otherwise: "windows-1252" }).replace(/^"?sep=."?\n/i, "");

  let unclosed: CsvError | undefined;
  for (const delimiter of DELIMITERS) {
    try {
      const header = rowsOf(text, delimiter, MOST_ROWS_ABOVE_HEADER + 1).find(({ cells }) => isHeader(cells));
      if (!header) continue;
      const below = rowsOf(text, delimiter).slice(header.number);
      return { header, rows: below.filter(({ cells }) => cells.some((cell) => cell !== "")) };
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      unclosed ??= error;
    }
  }
  if (!unclosed) return null;
  throw new UnreadableFile(path, {
    problem: `Row ${Number(unclosed.records) + 1} opens a quote that is not closed.`,
    fix: "Close it, or save the sheet again.",
  });
}

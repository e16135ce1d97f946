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
const ZIP_OR_XLS = ["504b0304", "d0cf11e0"];
const MOST_ROWS_TO_HEADER = 51;

// A trim also takes no-break spaces, which come with pasted text. The parser keeps quotes that a space follows.
const tidy = (cell: string): string =>
  cell
    .replace(/[\u200B\uFEFF]/g, "")
    .trim()
    .replace(/^"([^"\n]*)"$/, "$1")
    .trim();

/** Stops before a quote that is not closed, and gives its row. */
function rowsOf(text: string, delimiter: string, to?: number): { rows: CsvRow[]; unclosedAt?: number } {
  const rows: CsvRow[] = [];
  const on_record = (cells: string[]): null => {
    rows.push({ number: rows.length + 1, cells: cells.map(tidy) });
    return null;
  };
  try {
    parse(text, { delimiter, to, on_record, relax_column_count: true, relax_quotes: true, ltrim: delimiter !== "\t" });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { rows, unclosedAt: rows.length + 1 };
  }
  // A stray quote runs on to the next one, and would swallow the rows between them in silence.
  return { rows, unclosedAt: rows.find(({ cells }) => cells.some((cell) => /^".*\n/.test(cell)))?.number };
}

/**
 * Reads a table as spreadsheets save it. The header is the first row with the highest `headerScore`, and gives away the
 * delimiter. Rows above it and blank rows are left out. Null when no row scores.
 */
export function readCsvFile(
  path: string,
  { maxBytes, headerScore }: { maxBytes: number; headerScore: (cells: readonly string[]) => number },
): { header: CsvRow; rows: CsvRow[] } | null {
  const bytes = readBytes(path, maxBytes);
  if (ZIP_OR_XLS.includes(bytes.toString("hex", 0, 4)))
    throw new UnreadableFile(path, {
      problem: "It is a workbook or an archive, not CSV.",
      fix: "Save the sheet as CSV.",
    });
  // Excel hides this hint, so it is not a row.
  const text = decodeText(path, bytes, { otherwise: "windows-1252" }).replace(/^"?sep=."?[,;\t]*\n/i, "");

  const [best] = DELIMITERS.flatMap((delimiter) =>
    rowsOf(text, delimiter, MOST_ROWS_TO_HEADER).rows.map((header) => ({
      delimiter,
      header,
      score: headerScore(header.cells),
    })),
  ).sort((a, b) => b.score - a.score);
  if (!best?.score) return null;
  const { rows, unclosedAt } = rowsOf(text, best.delimiter);
  if (unclosedAt)
    throw new UnreadableFile(path, {
      problem: `Row ${unclosedAt} opens a quote that is not closed.`,
      fix: "Close it, or save the sheet again.",
    });
  return {
    header: best.header,
    rows: rows.slice(best.header.number).filter(({ cells }) => cells.some((cell) => cell !== "")),
  };
}

import { stringify } from "csv-stringify/sync";
import { z } from "zod";
import { logFault } from "@/lib/api/errors";
import type { RequestContext } from "@/lib/api/route";
import { AppError } from "@/lib/errors/app-error";
import { dayOf } from "@/lib/tokens/days";

export const csvSchema = z.string().meta({ contentMediaType: "text/csv" });

export type Columns<Row> = Readonly<Record<string, (row: Row) => string | number | null | undefined>>;

const BYTE_ORDER_MARK = "\uFEFF";

// Some spreadsheets trim a cell before they look at it, so a formula behind white space is marked as text too.
const asText = (cell: string): string => (/^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) ? `'${cell}` : cell);

const encode = (records: unknown[][]): string =>
  stringify(records, { record_delimiter: "\r\n", quoted_match: /[\r\n;\t]/, cast: { string: asText } });

/** An export is a GET that writes an audit event, so a link on another site must not make one in its visitor's name. */
export function assertAskedForHere({ caller, headers }: RequestContext): void {
  if (caller.kind === "session" && /^(cross|same)-site$/.test(headers.get("sec-fetch-site") ?? ""))
    throw new AppError("forbidden", "A link on another site cannot start an export. Start it from its page here.", {
      reason: "cross_origin",
    });
}

/** Holds one batch at a time. The first is read before the reply starts, so that an outage is still a 503. */
export async function csvResponse<Row>(
  { services, now, trace }: RequestContext,
  name: string,
  columns: Columns<Row>,
  batches: AsyncIterator<readonly Row[]>,
): Promise<Response> {
  const lines = (rows: readonly Row[]): string =>
    encode(rows.map((row) => Object.values(columns).map((cell) => cell(row))));
  const first = await batches.next();
  const body = new ReadableStream<Uint8Array>({
    start: (stream) =>
      stream.enqueue(Buffer.from(BYTE_ORDER_MARK + encode([Object.keys(columns)]) + lines(first.value ?? []))),
    async pull(stream) {
      try {
        const { done, value } = await batches.next();
        if (done) stream.close();
        else stream.enqueue(Buffer.from(lines(value)));
      } catch (error) {
        logFault(error, services.log, `exporting ${name}`, trace);
        // The download breaks off, so that part of a list cannot pass for all of it.
        stream.error(new Error("The export failed."));
      }
    },
  });
  return new Response(body, {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${name}-${dayOf(now)}.csv"`,
    },
  });
}

import { z } from "zod";
import { MAX_ID } from "@/lib/db/columns";
import type { Page } from "@/lib/db/page";
import { blankAsAbsent, wholeNumber } from "@/lib/errors/fields";
import { SECRET_PARAMS } from "./authenticate";

const MAX_PER_PAGE = 100;

/** Extend this for a list's own filters. Like GitLab, it caps `per_page`, and the reply's headers say so. */
export const paging = z.object({
  page: blankAsAbsent(wholeNumber.pipe(z.int().max(MAX_ID))).transform((page) => page || 1),
  per_page: blankAsAbsent(wholeNumber).transform((size) => Math.min(size || 20, MAX_PER_PAGE)),
});

/** For a list that may be vast. */
export const pagingOfMany = paging.extend({
  count: blankAsAbsent(z.enum(["all", "bounded"])).describe("With `bounded`, totals past 10,000 are left out."),
});

export function pagingHeaders({ total, request, uncounted }: Page<unknown>, url: URL): Record<string, string> {
  const last = Math.max(1, Math.ceil((uncounted ? total + 1 : total) / request.per_page));
  const prev = request.page > 1 && request.page <= last ? request.page - 1 : undefined;
  const next = request.page < last ? request.page + 1 : undefined;
  const links = Object.entries({ prev, next, first: 1, last: uncounted ? undefined : last }).flatMap(
    ([relation, page]) => {
      if (page === undefined) return [];
      const target = new URL(url);
      for (const name of SECRET_PARAMS) target.searchParams.delete(name);
      target.searchParams.set("page", String(page));
      target.searchParams.set("per_page", String(request.per_page));
      return `<${target}>; rel="${relation}"`;
    },
  );
  return {
    "X-Page": String(request.page),
    "X-Per-Page": String(request.per_page),
    "X-Next-Page": String(next ?? ""),
    "X-Prev-Page": String(prev ?? ""),
    ...(!uncounted && { "X-Total": String(total), "X-Total-Pages": String(last) }),
    Link: links.join(", "),
  };
}

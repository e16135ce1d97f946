import { notFound, redirect } from "next/navigation";
import { readApi } from "@/app/read-api";
import { searchOf } from "@/components/data/search-of";
import type { ReviewPage } from "@/components/inventory/desk-header";
import type { Choice } from "@/components/inventory/group-chooser";
import type { Desk, Reviewable } from "@/lib/api/review/page-data";

/** The group or instance that the address names; or, for someone who has yet to choose one, their choices. */
export async function openDesk(page: ReviewPage, params: URLSearchParams): Promise<Desk | Choice> {
  const groupId = params.get("group_id");
  if (groupId) return readApi<Desk>(`/pages/review${searchOf({ group_id: groupId })}`);
  const all = await readApi<Reviewable>("/pages/reviewable?per_page=100");
  if (!all.instance && all.total === 0) notFound();

  const search = params.get("choose")?.slice(0, 255);
  if (search) return { page, search, among: await readApi(`/pages/reviewable${searchOf({ search, per_page: 100 })}`) };
  if (search === undefined && all.instance) return readApi<Desk>("/pages/review");
  const [top = "", ...rest] = all.groups;
  const isOneTree = all.total === all.groups.length && rest.every((path) => path.startsWith(`${top}/`));
  if (search === undefined && isOneTree) redirect(page + searchOf({ ...Object.fromEntries(params), group_id: top }));
  return { page, search: "", among: all };
}

import { FolderTree, Server } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { searchOf } from "@/components/data/search-of";
import { PageHeader } from "@/components/shell/page-header";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { say } from "@/components/words/say";
import type { Reviewable } from "@/lib/api/review/page-data";
import { REVIEW_PAGES, type ReviewPage } from "./desk-header";

const ROW = "flex items-center gap-2 px-4 py-3 font-medium hover:bg-sunken [&_svg]:text-muted";

export interface Choice {
  readonly page: ReviewPage;
  readonly search: string;
  readonly among: Reviewable;
}

export function GroupChooser({ page, search, among: { instance, groups, total } }: Choice): ReactNode {
  return (
    <>
      <PageHeader title={REVIEW_PAGES[page]} lead={say("Choose the group whose tokens you want to review.")} />
      <form action={page} className="mb-4 flex max-w-xl items-end gap-2">
        <Field
          label={say("Search groups")}
          type="search"
          name="choose"
          defaultValue={search}
          maxLength={255}
          className="flex-1"
        />
        <Button type="submit">Search</Button>
      </form>
      <ul aria-label={say("Groups")} className="card max-w-xl divide-y">
        {instance && (
          <li>
            <Link href={page} prefetch={false} className={ROW}>
              <Server /> The whole instance
            </Link>
          </li>
        )}
        {groups.map((path) => (
          <li key={path}>
            <Link href={page + searchOf({ group_id: path })} prefetch={false} className={ROW}>
              <FolderTree /> {path}
            </Link>
          </li>
        ))}
        {total === 0 && (
          <li className="px-4 py-3 text-muted">{say("No group that you may review matches. Try a shorter search.")}</li>
        )}
        {total > groups.length && (
          <li className="px-4 py-3 text-muted">
            {groups.length} of {total.toLocaleString("en")}. Search to narrow the list.
          </li>
        )}
      </ul>
    </>
  );
}

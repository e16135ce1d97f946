import { FolderTree, Server } from "lucide-react";
import Form from "next/form";
import Link from "next/link";
import type { ReactNode } from "react";
import { searchOf } from "@/components/data/search-of";
import { Badge } from "@/components/ui/badge";
import { say } from "@/components/words/say";
import type { TreesView, TreeView } from "@/lib/api/pages/governed-trees";
import { treeKey } from "./words";

interface Props {
  readonly page: string;
  readonly view: TreesView & { readonly tree: TreeView };
  readonly search: string;
  readonly children: ReactNode;
}

/** The instance and the visitor's groups, beside what the page shows of the chosen one. */
export function TreeLayout({ page, view: { trees, more, tree }, search, children }: Props): ReactNode {
  if (trees.length === 1 && !search) return <div className="max-w-4xl">{children}</div>;
  // With many groups, the chosen one may not be among those sent.
  const listed = search || trees.some(({ id }) => id === tree.id) ? trees : [tree, ...trees];
  return (
    <div className="grid items-start gap-4 lg:grid-cols-[15rem_minmax(0,1fr)]">
      <nav aria-label={say("Instance and groups")} className="card min-w-0 space-y-1.5 p-1.5 lg:sticky lg:top-8">
        {(more || search) && (
          <Form action={page}>
            <input type="hidden" name="tree" value={treeKey(tree)} />
            <input
              type="search"
              name="search"
              aria-label={say("Find a group")}
              placeholder={say("Find a group")}
              className="control"
              maxLength={255}
              defaultValue={search}
            />
          </Form>
        )}
        <ul className="max-h-33 space-y-0.5 overflow-y-auto lg:max-h-[60vh]">
          {listed.map((each) => (
            <li key={treeKey(each)}>
              <Link
                href={page + searchOf({ tree: treeKey(each), search })}
                prefetch={false}
                aria-current={each.id === tree.id ? "true" : undefined}
                className="flex items-center gap-2 rounded-lg px-2.5 py-2 font-medium -outline-offset-2 hover:bg-sunken aria-[current]:bg-accent-soft aria-[current]:text-accent"
              >
                {each.path ? <FolderTree /> : <Server />}
                <span className="min-w-0 flex-1">{each.path ?? "Whole instance"}</span>
                {each.note && <Badge>{each.note}</Badge>}
              </Link>
            </li>
          ))}
        </ul>
        {more && <p className="border-t px-2.5 pt-2 pb-1 text-muted text-xs">Search to find the rest.</p>}
        {search && trees.every(({ path }) => !path) && (
          <p className="px-2.5 pb-1 text-muted text-xs">{say("No group matches.")}</p>
        )}
      </nav>
      <div className="min-w-0">{children}</div>
    </div>
  );
}

import { Minus, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import type { TokenView } from "@/lib/api/pages/token-view";
import { differences } from "./differences";
import type { Draft, Setting } from "./draft";

function Side({
  items,
  other,
  mark,
}: {
  items: readonly string[];
  other: readonly string[];
  mark: "removed" | "added";
}): ReactNode {
  const [Tag, Icon, look] =
    mark === "removed"
      ? (["del", Minus, "bg-warning-soft text-warning"] as const)
      : (["ins", Plus, "bg-accent-soft text-accent"] as const);
  return (
    <td className="space-y-0.5">
      {items.length === 0 && <p className="text-muted">Nothing</p>}
      {items.map((item) => (
        <p key={item}>
          {other.includes(item) ? (
            item
          ) : (
            <Tag className={`inline-flex items-center gap-1 rounded-md px-1 font-medium no-underline ${look}`}>
              <Icon className="size-3" />
              <span className="sr-only">{mark}: </span>
              {item}
            </Tag>
          )}
        </p>
      ))}
    </td>
  );
}

/** An edit's before and after. */
export function Changes({ token, draft, setting }: { token: TokenView; draft: Draft; setting: Setting }): ReactNode {
  const rows = differences(token, draft, setting);
  if (rows.length === 0) return <Notice>Nothing is changed yet. Use the edit links below.</Notice>;
  return (
    <div className="space-y-1.5">
      <div className="rounded-lg border">
        <table
          aria-label="Changes"
          className="block text-left *:block [&_tr]:grid [&_tr]:grid-cols-2 [&_tr]:gap-x-4 [&_tr]:gap-y-1 [&_tr]:px-3 [&_tr]:py-2 sm:[&_tr]:grid-cols-3"
        >
          <thead className="text-muted text-xs">
            <tr className="*:font-medium">
              <th scope="col" className="max-sm:sr-only">
                What changes
              </th>
              <th scope="col">Before</th>
              <th scope="col">After</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ subject, before, after }) => (
              <tr key={subject} className="border-t">
                <th scope="row" className="font-medium max-sm:col-span-2">
                  {subject}
                </th>
                <Side items={before} other={after} mark="removed" />
                <Side items={after} other={before} mark="added" />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="text-muted text-xs">
        The secret stays the same. What is removed stops working from the token's next call.
      </p>
    </div>
  );
}

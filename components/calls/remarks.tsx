import type { LucideIcon } from "lucide-react";
import { CircleHelp } from "lucide-react";
import type { ReactNode } from "react";
import { TONES, type Tone } from "@/components/ui/tones";
import { say } from "@/components/words/say";
import type { Unmatched } from "@/lib/calls/types";
import { CallLine } from "./call-line";
import { FoldedList } from "./folded-list";

export interface RemarkItem {
  readonly text: string;
  readonly count: number;
  readonly remark: string;
}

interface Props {
  readonly title: string;
  readonly icon: LucideIcon;
  readonly tone: Tone;
  readonly items: readonly RemarkItem[];
}

/** Calls that share a fate, each with a word on it. Nothing when there are none. */
export function Remarks({ title, icon: Icon, tone, items }: Props): ReactNode {
  if (items.length === 0) return null;
  return (
    <section aria-label={title} className={`flex items-start gap-2.5 rounded-lg p-3 ${TONES[tone]}`}>
      <Icon className="mt-0.5" />
      <div className="min-w-0 flex-1 space-y-1.5 text-ink">
        <p className="font-medium">{title}</p>
        <FoldedList items={items} shown={5}>
          {({ text, count, remark }) => (
            <>
              <CallLine text={text} count={count} />
              <p className="text-muted text-xs">{remark}</p>
            </>
          )}
        </FoldedList>
      </div>
    </section>
  );
}

/** `unit` is what a position counts: "Line", "Entry". */
export function UnmatchedList({
  title,
  unmatched,
  unit,
}: {
  title: string;
  unmatched: readonly Unmatched[];
  unit?: string;
}): ReactNode {
  const items = unmatched.map(({ line, text, count, problem }) => ({
    text,
    count,
    remark: (unit ? `${unit} ${line.toLocaleString("en")}: ` : "") + say(problem),
  }));
  return <Remarks title={title} icon={CircleHelp} tone="warning" items={items} />;
}

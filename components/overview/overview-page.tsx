import { Search } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { DeskHeader } from "@/components/inventory/desk-header";
import { inventoryLink, type Query } from "@/components/inventory/query";
import { BREADTH_TITLES, FINDING_TITLES, REASON_TITLES } from "@/components/inventory/words";
import { ButtonLink } from "@/components/ui/button";
import { Section } from "@/components/ui/section";
import { counted } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import { dayText } from "@/components/words/time";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { DENIAL_DAYS, EXPIRY_WEEKS } from "@/lib/review/options";
import type { Overview } from "@/lib/review/overview";
import { AttentionList } from "./attention-list";
import { Bars, Columns } from "./charts";

/** The day of the month, and the month where it changes. */
function tickOf(day: string, previous: string | undefined): [string, string] {
  return [String(Number(day.slice(8))), previous?.slice(0, 7) === day.slice(0, 7) ? "" : dayText(day).slice(0, 3)];
}

const sum = (data: readonly { count: number }[]): number => data.reduce((total, { count }) => total + count, 0);

interface Props {
  readonly desk: Desk;
  readonly overview: Overview;
  readonly attention: readonly InventoryToken[];
}

export function OverviewPage({ desk, overview, attention }: Props): ReactNode {
  const { live, needs_attention, findings, breadth, expiries, denials, denial_reasons } = overview;
  const link = (query: Partial<Query>): string => inventoryLink({ group_id: desk.group?.path ?? "", ...query });
  return (
    <>
      <DeskHeader desk={desk} page="/admin">
        <ButtonLink variant="primary" href={link({})} prefetch={false}>
          <Search /> Find who can do what
        </ButtonLink>
      </DeskHeader>
      <div className="space-y-4">
        <h2 className="mb-2 font-semibold">
          {needs_attention === 0
            ? "No token needs"
            : `${counted(needs_attention, "token")} ${needs_attention === 1 ? "needs" : "need"}`}{" "}
          attention
        </h2>
        <ul aria-label="Findings" className="flex flex-wrap gap-2 sm:gap-3">
          {findings.map(({ finding, count }) => (
            <li key={finding} className="flex-1 basis-32">
              <Link
                href={link({ attention: "true", finding })}
                prefetch={false}
                className="card block h-full px-4 py-3 hover:border-edge"
              >
                <span
                  className={`block font-semibold text-2xl tabular-nums ${count > 0 ? "text-warning" : "text-muted"}`}
                >
                  {count.toLocaleString("en")}
                </span>{" "}
                {FINDING_TITLES[finding]}
              </Link>
            </li>
          ))}
        </ul>
        <div className="grid gap-4 lg:grid-cols-2">
          <Section
            title="Tokens by breadth"
            lead={`${counted(live, "live token")}, each counted by its widest access.`}
          >
            <Bars
              label="Tokens by breadth"
              data={breadth
                .filter((each) => !desk.group || each.count > 0 || !["instance", "account"].includes(each.breadth))
                .map((each) => ({
                  label: say(BREADTH_TITLES[each.breadth]),
                  count: each.count,
                  href: link({ breadth: each.breadth }),
                }))}
            />
          </Section>
          <Section
            title="Upcoming expiries"
            lead={`${counted(sum(expiries), "token")} in the next ${EXPIRY_WEEKS} weeks, by week.`}
          >
            <Columns
              label="Expiries by week"
              from="start"
              empty="No token expires in this time."
              describe={(count) => counted(count, "token")}
              data={expiries.map(({ count, ...week }, i) => ({
                label: `Week from ${dayText(week.expires_after)}`,
                tick: tickOf(week.expires_after, expiries[i - 1]?.expires_after),
                count,
                href: link(week),
              }))}
            />
          </Section>
        </div>
        <Section
          title="Denials over time"
          lead={`${counted(sum(denials), "denial")} in the last ${DENIAL_DAYS} days, by day in UTC.`}
        >
          <Columns
            label="Denials by day"
            from="end"
            empty="No token has been denied a call in this time."
            describe={(count) => counted(count, "denial")}
            data={denials.map(({ day, count }, i) => ({
              label: dayText(day),
              tick: tickOf(day, denials[i - 1]?.day),
              count,
              href: link({ denied_on: day, state: "all" }),
            }))}
          />
          {denial_reasons.length > 0 && (
            <div className="border-t">
              <Bars
                label="Denials by reason"
                data={denial_reasons.map(({ reason, count }) => ({
                  label: REASON_TITLES[reason] ?? reason,
                  count,
                  href: link({ denial_reason: reason, state: "all" }),
                }))}
              />
            </div>
          )}
        </Section>
        <Section title="Needs attention" lead="Select tokens to end their access, or to mark them as reviewed.">
          <AttentionList desk={desk} tokens={attention} total={needs_attention} />
          {needs_attention > attention.length && (
            <p className="border-t px-4 py-3">
              <Link href={link({ attention: "true" })} prefetch={false} className="link">
                See all {needs_attention.toLocaleString("en")}
              </Link>
            </p>
          )}
        </Section>
      </div>
    </>
  );
}

"use client";

import { keepPreviousData, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import {
  Ban,
  BellOff,
  CheckCheck,
  CircleCheck,
  CircleX,
  Clock,
  type LucideIcon,
  ShieldAlert,
  Shrink,
  Stamp,
} from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { pageIn } from "@/components/data/page-in";
import { request } from "@/components/data/request";
import { searchOf } from "@/components/data/search-of";
import { setUrlSearch, useUrlSearch } from "@/components/data/use-url-search";
import { NAVIGATION_QUERY } from "@/components/shell/navigation";
import { PageHeader } from "@/components/shell/page-header";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { Pager } from "@/components/ui/pager";
import { RequestFailure } from "@/components/ui/request-failure";
import { Instant } from "@/components/ui/time";
import { TONES, type Tone } from "@/components/ui/tones";
import type { NoticeJson } from "@/lib/api/notices/routes";
import { type InboxPage, inboxPageOf } from "./inbox-page";

const REFRESH_MS = 5_000;

const LOOKS: Record<NoticeJson["kind"], [LucideIcon, Tone]> = {
  expiring: [Clock, "warning"],
  approval_requested: [Stamp, "accent"],
  approved: [CircleCheck, "success"],
  denied: [CircleX, "warning"],
  revoked: [Ban, "warning"],
  excluded: [Ban, "warning"],
  reuse: [ShieldAlert, "danger"],
  shrink_proposed: [Shrink, "accent"],
};

function Row({ notice: { kind, title, body, path, read, created_at } }: { notice: NoticeJson }): ReactNode {
  const [Icon, tone] = LOOKS[kind];
  return (
    <li className="flex items-start gap-3 p-4">
      <span className={`rounded-full p-2 ${TONES[read ? "neutral" : tone]}`}>
        <Icon />
      </span>
      <div className="min-w-0 flex-1 space-y-0.5">
        <p className="flex flex-wrap items-center gap-x-2">
          <Link href={path} prefetch={false} className="min-h-6 rounded-sm font-semibold text-accent hover:underline">
            {title}
          </Link>
          {!read && <Badge tone="accent">New</Badge>}
        </p>
        <p>{body}</p>
        <p className="text-muted text-xs">
          <Instant at={created_at} />
        </p>
      </div>
    </li>
  );
}

export function Inbox({ first }: { first: InboxPage }): ReactNode {
  const page = pageIn(useUrlSearch());
  const client = useQueryClient();
  const {
    data = first,
    error,
    refetch,
  } = useQuery({
    queryKey: ["notices", page],
    queryFn: async ({ signal }) => inboxPageOf(await request(`/api/v1/notices?page=${page}`, { signal })),
    initialData: page === first.page ? first : undefined,
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  });
  const marking = useMutation({
    mutationFn: () => request("/api/v1/notices/read", { method: "POST", body: { up_to_id: data.notices[0]?.id } }),
    onSuccess: () => Promise.all([refetch(), client.invalidateQueries({ queryKey: NAVIGATION_QUERY })]),
  });
  const goTo = (target: number): void => setUrlSearch(searchOf({ page: target }, { page: 1 }), "push");
  return (
    <>
      <PageHeader title="Notices" lead="Upcoming expiries, approvals, and what others did to your tokens.">
        {data.notices.some(({ read }) => !read) && (
          <Button variant="primary" busy={marking.isPending} onClick={() => marking.mutate()}>
            <CheckCheck /> Mark as read
          </Button>
        )}
      </PageHeader>
      <div className="space-y-4">
        {error && <RequestFailure title="The notices did not load" error={error} retry={refetch} />}
        {marking.error && <RequestFailure title="They were not marked" error={marking.error} />}
        <div className="card">
          {data.notices.length === 0 ? (
            <EmptyState
              icon={BellOff}
              title="No notices here"
              action={page > 1 && <Button onClick={() => goTo(1)}>Go to the first page</Button>}
            >
              You will hear 30 days, 7 days and 1 day before a token expires, and when someone else acts on one.
            </EmptyState>
          ) : (
            <>
              <ul aria-label="Notices" className="divide-y">
                {data.notices.map((notice) => (
                  <Row key={notice.id} notice={notice} />
                ))}
              </ul>
              <Pager page={data.page} perPage={data.perPage} total={data.total} onPage={goTo} />
            </>
          )}
        </div>
      </div>
    </>
  );
}

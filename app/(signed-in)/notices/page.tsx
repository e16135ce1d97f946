import type { Metadata } from "next";
import type { ReactNode } from "react";
import { openApi, type PageProps, queryOf } from "@/app/read-api";
import { pageIn } from "@/components/data/page-in";
import { Inbox } from "@/components/notices/inbox";
import { inboxPageOf } from "@/components/notices/inbox-page";

export const metadata: Metadata = { title: "Notices" };

export default async function NoticesPage(props: PageProps): Promise<ReactNode> {
  return <Inbox first={await inboxPageOf(await openApi(`/notices?page=${pageIn(await queryOf(props))}`))} />;
}

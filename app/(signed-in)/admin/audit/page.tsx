import type { Metadata } from "next";
import type { ReactNode } from "react";
import { askApi, type PageProps, queryOf, readApi } from "@/app/read-api";
import { AuditLog } from "@/components/audit/audit-log";
import { NO_FILTER, readAuditQuery } from "@/components/audit/query";
import { listIn } from "@/components/data/request-list";
import { searchOf } from "@/components/data/search-of";
import type { AuditEventJson } from "@/lib/api/review/audit";

export const metadata: Metadata = { title: "Audit log" };

export default async function AuditPage(props: PageProps): Promise<ReactNode> {
  const search = searchOf(readAuditQuery(await queryOf(props)), NO_FILTER);
  const reply = await askApi(`/admin/audit_events${search}`);
  // Only a bad filter leaves the form on the screen, where the browser asks again and shows why.
  if (!reply.ok && reply.status !== 400) await readApi("/admin/audit_events");
  return <AuditLog first={{ search, list: reply.ok ? await listIn<AuditEventJson>(reply) : undefined }} />;
}

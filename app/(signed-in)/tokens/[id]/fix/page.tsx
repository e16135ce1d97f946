import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { readApi } from "@/app/read-api";
import { FixPage } from "@/components/fix/fix-page";
import type { FixView } from "@/lib/api/usage/fix-view";

export const metadata: Metadata = { title: "Fix denied calls" };

export default async function Page({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await params;
  if (!/^\d+$/.test(id)) notFound();
  return <FixPage view={await readApi<FixView>(`/pages/tokens/${id}/fix`)} />;
}

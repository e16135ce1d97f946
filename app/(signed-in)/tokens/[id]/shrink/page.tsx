import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { readChoices, searchFor } from "@/components/shrink/choices";
import { ShrinkPage } from "@/components/shrink/shrink-page";
import type { ShrinkView } from "@/lib/api/usage/shrink-view";

export const metadata: Metadata = { title: "Shrink to fit" };

export default async function Page(props: PageProps & { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { id } = await props.params;
  if (!/^\d+$/.test(id)) notFound();
  const search = searchFor(readChoices(await queryOf(props)));
  return <ShrinkPage first={{ search, view: await readApi<ShrinkView>(`/pages/tokens/${id}/shrink${search}`) }} />;
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { openDesk } from "@/app/(signed-in)/admin/open-desk";
import { askApi, type PageProps, queryOf } from "@/app/read-api";
import { listIn } from "@/components/data/request-list";
import { GroupChooser } from "@/components/inventory/group-chooser";
import { Inventory } from "@/components/inventory/inventory";
import { apiSearch, readQuery } from "@/components/inventory/query";
import type { InventoryToken } from "@/lib/api/review/inventory-json";

export const metadata: Metadata = { title: "Inventory" };

export default async function InventoryPage(props: PageProps): Promise<ReactNode> {
  const params = await queryOf(props);
  const desk = await openDesk("/admin/tokens", params);
  if ("among" in desk) return <GroupChooser {...desk} />;
  const search = apiSearch(readQuery(params));
  // A filter that is refused must leave the form on the screen, so the browser asks again and shows why.
  const reply = await askApi(`/admin/tokens${search}`);
  const list = reply.ok ? await listIn<InventoryToken>(reply) : undefined;
  return <Inventory key={desk.group?.id} desk={desk} first={{ search, list }} />;
}

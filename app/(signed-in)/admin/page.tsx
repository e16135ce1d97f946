import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { searchOf } from "@/components/data/search-of";
import { GroupChooser } from "@/components/inventory/group-chooser";
import { OverviewPage } from "@/components/overview/overview-page";
import { openDesk } from "./open-desk";

export const metadata: Metadata = { title: "Overview" };

export default async function AdminPage(props: PageProps): Promise<ReactNode> {
  const desk = await openDesk("/admin", await queryOf(props));
  if ("among" in desk) return <GroupChooser {...desk} />;
  const where = { group_id: desk.group?.id ?? "" };
  return (
    <OverviewPage
      desk={desk}
      overview={await readApi(`/admin/overview${searchOf(where)}`)}
      attention={
        await readApi(`/admin/tokens${searchOf({ ...where, attention: "true", per_page: 10, count: "bounded" })}`)
      }
    />
  );
}

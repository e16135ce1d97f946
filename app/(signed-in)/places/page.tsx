import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { readList } from "@/app/read-list";
import { placesPath } from "@/components/directory/list-page";
import { NewPlaceButton } from "@/components/directory/new-place-button";
import { PlaceList } from "@/components/directory/place-list";
import { PageHeader } from "@/components/shell/page-header";
import { LinkTabs } from "@/components/ui/link-tabs";
import { say } from "@/components/words/say";
import type { DirectoryView } from "@/lib/api/directory/create-routes";
import type { PlaceJson } from "@/lib/api/directory/json";

export const generateMetadata = (): Metadata => ({ title: say("Groups and projects") });

async function mayCreateGroup(): Promise<boolean> {
  if ((await readApi<DirectoryView>("/pages/directory")).mayCreateTopLevel) return true;
  return (await readApi<PlaceJson[]>("/groups?can=create_group&per_page=1")).length > 0;
}

export default async function PlacesPage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const type = query.get("type") === "project" ? "project" : "group";
  const first = await readList<PlaceJson>(placesPath(type, query));
  return (
    <>
      <PageHeader
        title={say("Groups and projects")}
        lead="The ones that you manage. A token can never do more in one than its owner's role there allows."
      >
        {(type === "project" || (await mayCreateGroup())) && <NewPlaceButton key={type} type={type} />}
      </PageHeader>
      <LinkTabs
        label="Kind"
        tabs={[
          { href: "/places", label: say("Groups"), current: type === "group" },
          { href: "/places?type=project", label: say("Projects"), current: type === "project" },
        ]}
      />
      <PlaceList key={type} type={type} first={first} />
    </>
  );
}

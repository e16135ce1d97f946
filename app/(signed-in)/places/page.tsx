import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf } from "@/app/read-api";
import { readList } from "@/app/read-list";
import { placesPath } from "@/components/directory/list-page";
import { NewPlaceButton } from "@/components/directory/new-place-button";
import { PlaceList } from "@/components/directory/place-list";
import { PageHeader } from "@/components/shell/page-header";
import { LinkTabs } from "@/components/ui/link-tabs";
import { say } from "@/components/words/say";
import type { PlaceJson } from "@/lib/api/directory/json";

export const generateMetadata = (): Metadata => ({ title: say("Groups and projects") });

export default async function PlacesPage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const type = query.get("type") === "project" ? "project" : "group";
  const first = await readList<PlaceJson>(placesPath(type, query));
  return (
    <>
      <PageHeader
        title={say("Groups and projects")}
        lead="The ones that you manage. Their members' roles cap every token."
      >
        <NewPlaceButton key={type} type={type} />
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

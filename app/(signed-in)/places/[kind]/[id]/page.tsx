import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { readList } from "@/app/read-list";
import { ExternalId } from "@/components/directory/external-id";
import { membersPath } from "@/components/directory/list-page";
import { MemberList } from "@/components/directory/member-list";
import { MoveButton } from "@/components/directory/move-button";
import { RenameButton } from "@/components/directory/rename-button";
import { PageHeader } from "@/components/shell/page-header";
import { Badge } from "@/components/ui/badge";
import { Notice } from "@/components/ui/notice";
import { capitalized } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { MemberJson, PlaceDetailJson } from "@/lib/api/directory/json";
import type { CatalogView } from "@/lib/api/pages/catalog-view";

interface Props extends PageProps {
  readonly params: Promise<{ kind: string; id: string }>;
}

const readPlace = cache(async (kind: string, id: string): Promise<PlaceDetailJson> => {
  if (!["groups", "projects"].includes(kind) || !/^\d+$/.test(id)) notFound();
  const place = await readApi<PlaceDetailJson>(`/${kind}/${id}`);
  return place.can.update || place.can.manage_members ? place : notFound();
});

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { kind, id } = await params;
  return { title: (await readPlace(kind, id)).full_path };
}

export default async function PlacePage(props: Props): Promise<ReactNode> {
  const { kind, id } = await props.params;
  const place = await readPlace(kind, id);
  const first = await readList<MemberJson>(membersPath(place, await queryOf(props)));
  const { roles } = await readApi<CatalogView>("/pages/catalog");
  const isTopLevel = place.type === "group" && place.parent_id === null;
  return (
    <>
      <PageHeader
        title={place.name}
        badge={
          <Badge>
            {capitalized(place.visibility)} {say(place.type)}
          </Badge>
        }
        lead={[place.name !== place.full_path && place.full_path, place.description].filter(Boolean).join(" · ")}
        parent={{ href: place.type === "group" ? "/places" : "/places?type=project", label: capitalized(say(kind)) }}
      >
        {place.can.update && <RenameButton place={place} />}
        {place.can.transfer && !isTopLevel && <MoveButton place={place} />}
      </PageHeader>
      {place.external_id && (
        <div className="mb-6">
          <Notice title="Kept in step with another system">
            <p>Change it there, or the next sync may undo your change. Only an admin can change its path here.</p>
            <ExternalId id={place.external_id} />
          </Notice>
        </div>
      )}
      <MemberList place={place} first={first} roles={roles.map(({ accessLevel, title }) => [accessLevel, title])} />
    </>
  );
}

"use client";

import { Users } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { EmptyState } from "@/components/ui/empty-state";
import { say } from "@/components/words/say";
import type { MemberJson, PlaceDetailJson } from "@/lib/api/directory/json";
import { AddMemberButton } from "./add-member-button";
import { type ListPage, membersPath } from "./list-page";
import { ChangeRoleButton, RemoveMemberButton, type RoleOptions } from "./member-buttons";
import { PagedList } from "./paged-list";

interface Props {
  readonly place: PlaceDetailJson;
  readonly first: ListPage<MemberJson>;
  readonly roles: RoleOptions;
}

export function MemberList({ place, first, roles }: Props): ReactNode {
  const titleOf = (level: number): string => roles.find(([each]) => each === level)?.[1] ?? `Level ${level}`;
  const originOf = ({ access_level, direct_access_level: direct }: MemberJson): string => {
    if (direct === access_level) return "Direct member";
    return direct === null ? say("From a group above") : say`From a group above; ${titleOf(direct)} here`;
  };
  return (
    <section aria-labelledby="members">
      <h2 id="members" className="mb-3 font-semibold text-base">
        Members
      </h2>
      <PagedList
        noun="members"
        first={first}
        pathFor={(query) => membersPath(place, query)}
        controls={() => place.can.manage_members && <AddMemberButton place={place} roles={roles} />}
        empty={
          <EmptyState icon={Users} title="No members yet">
            Add someone, and their tokens can reach this {say(place.type)} as far as their role allows.
          </EmptyState>
        }
      >
        {(member) => (
          <>
            <div className="min-w-0 flex-1 basis-32">
              <p className="flex flex-wrap items-center gap-2 font-medium">
                {member.name}
                {member.bot && <Badge>Token</Badge>}
                {member.blocked && <Badge tone="danger">Blocked</Badge>}
              </p>
              <p className="truncate text-muted text-xs">@{member.username}</p>
            </div>
            <div className="w-36 md:w-56">
              <p>{titleOf(member.access_level)}</p>
              <p className="text-muted text-xs">{originOf(member)}</p>
            </div>
            <div className="flex w-full gap-2 max-md:empty:hidden md:w-40 md:justify-end">
              {place.can.manage_members && member.direct_access_level !== null && (
                <>
                  {!member.bot && <ChangeRoleButton place={place} member={member} roles={roles} />}
                  <RemoveMemberButton place={place} member={member} />
                </>
              )}
            </div>
          </>
        )}
      </PagedList>
    </section>
  );
}

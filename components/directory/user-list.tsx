"use client";

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Select } from "@/components/ui/select";
import type { UserJson } from "@/lib/api/directory/json";
import { BlockButton } from "./block-button";
import { EditUserButton } from "./edit-user-button";
import { ExternalId } from "./external-id";
import { filterIn, type ListPage, USER_FILTERS, usersPath } from "./list-page";
import { PagedList } from "./paged-list";
import { PasswordLinkButton } from "./password-link-button";
import { signInMethods } from "./sign-in-methods";

export function UserList({ first, me }: { first: ListPage<UserJson>; me: string }): ReactNode {
  return (
    <PagedList
      noun="users"
      first={first}
      pathFor={usersPath}
      controls={(query, change) => (
        <Select label="Show" options={USER_FILTERS} value={filterIn(query)} onChange={(only) => change({ only })} />
      )}
    >
      {(user) => (
        <>
          <div className="min-w-0 flex-1 basis-64">
            <p className="flex flex-wrap items-center gap-2 font-medium">
              {user.name}
              {user.username === me && <Badge>You</Badge>}
              {user.admin && <Badge tone="accent">Admin</Badge>}
              {user.blocked && <Badge tone="danger">Blocked</Badge>}
            </p>
            <p className="text-muted text-xs">
              {[`@${user.username}`, user.email, signInMethods(user)].filter(Boolean).join(" · ")}
            </p>
            <ExternalId id={user.external_id} />
          </div>
          <div className="flex flex-wrap gap-2">
            {!user.blocked && <PasswordLinkButton user={user} />}
            <EditUserButton user={user} />
            <BlockButton user={user} />
          </div>
        </>
      )}
    </PagedList>
  );
}

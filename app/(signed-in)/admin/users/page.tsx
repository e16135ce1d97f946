import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type PageProps, queryOf, readApi } from "@/app/read-api";
import { readList } from "@/app/read-list";
import { InviteButton } from "@/components/directory/invite-button";
import { usersPath } from "@/components/directory/list-page";
import { UserList } from "@/components/directory/user-list";
import { PageHeader } from "@/components/shell/page-header";
import type { UserJson } from "@/lib/api/directory/json";
import type { SessionView } from "@/lib/api/pages/sign-in";

export const metadata: Metadata = { title: "Users" };

export default async function UsersPage(props: PageProps): Promise<ReactNode> {
  const first = await readList<UserJson>(usersPath(await queryOf(props)));
  const { username } = await readApi<SessionView>("/session");
  return (
    <>
      <PageHeader title="Users" lead="Everyone who can sign in or own a personal token.">
        <InviteButton />
      </PageHeader>
      <UserList first={first} me={username} />
    </>
  );
}

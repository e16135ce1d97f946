import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { MAX_ID } from "@/lib/db/columns";
import { NOTICE_KINDS } from "@/lib/db/schema/notices";
import { blankAsAbsent, wholeNumber } from "@/lib/errors/fields";
import { listNotices, markRead } from "@/lib/notices/inbox";

const noticeSchema = z.object({
  id: z.int(),
  kind: z.enum(NOTICE_KINDS),
  title: z.string(),
  body: z.string(),
  path: z.string(),
  read: z.boolean(),
  created_at: z.iso.datetime(),
});
export type NoticeJson = z.output<typeof noticeSchema>;

export const noticeRoutes: readonly Route[] = [
  route({
    method: "GET",
    base: "/api/v1",
    path: "/notices",
    summary: "List your notices",
    authorization: { permissions: ["read_notice"], boundaryType: "user" },
    params: paging,
    returns: z.array(noticeSchema),
    handle: async ({ db, user, params }) =>
      (await listNotices(db, user.id, params)).map(({ id, kind, title, body, path, readAt, createdAt }) => ({
        id,
        kind,
        title,
        body,
        path,
        read: readAt !== null,
        created_at: createdAt.toISOString(),
      })),
  }),
  route({
    method: "POST",
    base: "/api/v1",
    path: "/notices/read",
    summary: "Mark your notices as read",
    authorization: { permissions: ["update_notice"], boundaryType: "user" },
    status: 204,
    example: { up_to_id: 12 },
    params: z.strictObject({
      up_to_id: blankAsAbsent(wholeNumber.pipe(z.int().max(MAX_ID))).describe("Default: all."),
    }),
    handle: ({ db, user, params, now }) => markRead(db, user.id, params.up_to_id ?? MAX_ID, now),
  }),
];

import type { NoticeJson } from "@/lib/api/notices/routes";

export interface InboxPage {
  readonly notices: readonly NoticeJson[];
  readonly page: number;
  readonly perPage: number;
  readonly total: number;
}

export async function inboxPageOf(response: Response): Promise<InboxPage> {
  const number = (header: string): number => Number(response.headers.get(header));
  return {
    notices: await response.json(),
    page: number("X-Page"),
    perPage: number("X-Per-Page"),
    total: number("X-Total"),
  };
}

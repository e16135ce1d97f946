import type { Authorization } from "@/lib/api/authorization";

/** What the routes behind the pages have in common. */
export const forPages = { base: "/api/v1", internal: true } as const;

export const signedIn: Authorization = {
  skip: {
    callers: "session",
    because: "Only a signed-in person may call it, and it shows only what is theirs to see.",
  },
};

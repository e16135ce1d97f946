import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { VERSION } from "@/lib/files/package-root";

export const METADATA = { version: VERSION, revision: "scopewright", enterprise: false };

const shared = {
  method: "GET",
  authorization: { permissions: ["read_metadata"], boundaryType: "instance" },
  returns: z.object({ version: z.string(), revision: z.string(), enterprise: z.boolean() }),
  handle: () => METADATA,
} as const;

export const metadataRoutes: Route[] = [
  route({ ...shared, path: "/metadata", summary: "Describe this server" }),
  route({ ...shared, path: "/version", summary: "Show this server's version" }),
];

import { heldApi } from "@/lib/server/api-holder";

// Reached only under `next dev`: in production our server hands /api to the same app before Next sees it.
const forward = async (request: Request): Promise<Response> => (await heldApi()).fetch(request, {});

export { forward as GET, forward as POST, forward as PUT, forward as PATCH, forward as DELETE };

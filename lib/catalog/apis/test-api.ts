import { loadWith } from "@/lib/catalog/test-config";

const ON_PROJECT = { permissions: ["read_job"], boundary_type: "project", boundary_param: "p" };

/** `GET /path` on the project `{p}`, or open to anyone where the path has no such parameter. */
export function declared(request: string, extra: object = {}): object {
  const [method, path = ""] = request.split(" ");
  const open = { skip: { callers: "anyone", because: "It is open." } };
  return { method, path, ...(/\{p\*?\}/.test(path) ? ON_PROJECT : open), ...extra };
}

export const loadShop = (operations: readonly object[], top: object = {}): ReturnType<typeof loadWith> =>
  loadWith({ "apis/shop.yml": { name: "shop", boundary_by: "path", operations, ...top } });

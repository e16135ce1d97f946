import { useQueryClient } from "@tanstack/react-query";
import { useRouter } from "next/navigation";

export const LIST_KEY = "directory-list";

/** After a change: reads the lists again, and the page around them, since the visitor's own rights may be what changed. */
export function useRefresh(): () => void {
  const [client, router] = [useQueryClient(), useRouter()];
  return () => {
    void client.invalidateQueries({ queryKey: [LIST_KEY] });
    router.refresh();
  };
}

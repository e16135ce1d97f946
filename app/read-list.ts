import { type ListPage, listPageOf } from "@/components/directory/list-page";
import { askApi, readApi } from "./read-api";

/** One page of a list, with its total. `readApi` knows where each refusal leads. */
export async function readList<T>(path: string): Promise<ListPage<T>> {
  const response = await askApi(path);
  if (response.ok) return listPageOf(path, response);
  await readApi(path);
  throw new Error(`The API answered ${response.status} for a page's list.`);
}

import { z } from "zod";
import { description } from "@/lib/sample/params";

export const color = z.string().regex(/^#([0-9a-f]{3}){1,2}$/i, "must be a hex color such as #1f75cb");
export const labelDescription = description(2000);
export const DEFAULT_COLOR = "#6699cc";

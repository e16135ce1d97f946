import { title } from "@/lib/sample/params";

// Lists of labels are separated by commas.
export const labelName = title.regex(/^[^,]*$/, "must not hold a comma");

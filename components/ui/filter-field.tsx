import type { ReactNode } from "react";
import { useUrlText } from "@/components/data/use-url-search";
import { Field } from "./field";

interface Props {
  readonly label: string;
  readonly type?: "text" | "date";
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** A filter that is kept in the URL, which follows once typing pauses. */
export function FilterField({ label, type = "text", value, onChange }: Props): ReactNode {
  const [text, setText] = useUrlText(value, onChange);
  const limits = type === "date" ? { max: "9999-12-31" } : { maxLength: 255, autoComplete: "off", spellCheck: false };
  return <Field label={label} type={type} value={text} onChange={(event) => setText(event.target.value)} {...limits} />;
}

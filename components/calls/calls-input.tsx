import { FileText, Lock, Upload, X } from "lucide-react";
import { type ReactNode, useId, useRef } from "react";
import { Button } from "@/components/ui/button";
import type { DroppedFile } from "./read-file";

/** It lives in memory only, since it may hold secrets. A file sets the text aside. */
export interface Pasted {
  readonly text: string;
  readonly file: DroppedFile | null;
}

interface Props {
  readonly pasted: Pasted;
  readonly onChange: (pasted: Pasted) => void;
  readonly onFile: (file: File | undefined) => void;
}

const HINT = `GET /path/to/a/resource

curl -X POST -H "Authorization: Bearer …" \\
  "$URL/path/to/another"

query { … }`;

export function CallsInput({ pasted, onChange, onFile }: Props): ReactNode {
  const id = useId();
  const chooser = useRef<HTMLInputElement>(null);
  const { text, file } = pasted;
  return (
    <div className="flex min-h-0 min-w-0 flex-col gap-2">
      <div className="flex items-center justify-between gap-2">
        <label htmlFor={id} className="font-medium">
          Your calls
        </label>
        <Button size="small" onClick={() => chooser.current?.click()}>
          <Upload className="size-3.5" /> Choose a file
        </Button>
        <input
          ref={chooser}
          type="file"
          hidden
          onChange={({ target }) => {
            onFile(target.files?.[0]);
            target.value = "";
          }}
        />
      </div>
      {file ? (
        <div className="flex items-center gap-2 rounded-lg border p-3">
          <FileText className="text-muted" />
          <output id={id} className="min-w-0 flex-1 font-medium">
            {file.name}
          </output>
          <Button
            size="small"
            variant="quiet"
            aria-label={`Remove ${file.name}`}
            onClick={() => onChange({ text, file: null })}
          >
            <X />
          </Button>
        </div>
      ) : (
        <textarea
          id={id}
          className="control block h-44 resize-none py-2 font-mono text-xs leading-5 md:h-auto md:flex-1"
          spellCheck={false}
          autoCapitalize="none"
          autoComplete="off"
          placeholder={HINT}
          value={text}
          onChange={(event) => onChange({ text: event.target.value, file: null })}
        />
      )}
      <p className="flex items-start gap-1.5 text-muted text-xs">
        <Lock className="mt-0.5 size-3" />
        Read in this browser. Tokens, headers and cookies stay here; only methods, paths, and the few parameters that
        decide access are sent.
      </p>
    </div>
  );
}

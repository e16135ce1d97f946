import { AppError } from "@/lib/errors/app-error";

/** Why a file cannot be read. Neither part quotes the file, which may hold passwords. */
export interface FileFault {
  readonly problem: string;
  readonly fix: string;
}

export class UnreadableFile extends AppError {
  constructor(
    path: string,
    readonly fault: FileFault,
    options: ErrorOptions = {},
  ) {
    super("bad_setup", `${path}: ${fault.problem} ${fault.fix}`, options);
  }
}

const SYSTEM_FAULTS: Readonly<Record<string, FileFault>> = {
  ENOENT: { problem: "It does not exist.", fix: "Check the path, and where any link in it points." },
  ENOTDIR: { problem: "Its path has a file where a folder should be.", fix: "Check the path." },
  EISDIR: { problem: "It is a folder, not a file.", fix: "Name a file inside it." },
  EACCES: { problem: "This user may not read it.", fix: "Change its owner or its permissions." },
  ELOOP: { problem: "It is a link that leads back to itself.", fix: "Remove the link." },
};

export function systemFault(error: unknown): FileFault {
  const code = error instanceof Error && "code" in error ? String(error.code) : "unknown error";
  return SYSTEM_FAULTS[code] ?? { problem: `It cannot be read (${code}).`, fix: "Check the path and its permissions." };
}

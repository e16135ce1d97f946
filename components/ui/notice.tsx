import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { TONES } from "./tones";

const ICONS = { accent: Info, warning: TriangleAlert, danger: CircleAlert };

interface Props {
  readonly tone?: keyof typeof ICONS;
  readonly title?: string;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Notice({ tone = "accent", title, action, children }: Props): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : "status"}
      className={`flex items-start gap-2.5 rounded-lg p-3 ${TONES[tone]}`}
    >
      <Icon className="mt-0.5" />
      <div className="min-w-0 flex-1 text-ink">
        {title && <p className="font-medium">{title}</p>}
        {children}
      </div>
      {action}
    </div>
  );
}

import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readToken } from "@/app/read-api";
import { TokenPage } from "@/components/token-page/token-page";

interface Props {
  readonly params: Promise<{ id: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await readToken((await params).id)).token.name };
}

export default async function Page({ params }: Props): Promise<ReactNode> {
  return <TokenPage view={await readToken((await params).id)} />;
}

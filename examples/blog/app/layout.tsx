import type { Metadata } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { ActionForm } from "../components/action-form";
import { users } from "../lib/data";
import { getAuthorizer } from "../lib/guards";
import { switchUserAction } from "./actions";
import "./style.css";

export const metadata: Metadata = { title: "Example blog" };

export default async function Layout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { user } = (await getAuthorizer()).context;
  return (
    <html lang="en">
      <body>
        <header>
          <Link href="/">Example blog</Link>
          <ActionForm action={switchUserAction}>
            {[{ id: "", name: "Guest" }, ...users].map(({ id, name }) => (
              <button key={id} name="user" value={id} aria-pressed={id === (user?.id ?? "")}>
                {name}
              </button>
            ))}
          </ActionForm>
        </header>
        <main>{children}</main>
        <footer>The users, posts and comments here are made up.</footer>
      </body>
    </html>
  );
}

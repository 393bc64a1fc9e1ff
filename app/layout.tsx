import type { Metadata } from "next";
import { cookies, headers } from "next/headers";
import type { ReactElement, ReactNode } from "react";
import { OriginNotice } from "@/components/shell/origin-notice";
import { parseTheme, THEME_COOKIE } from "@/components/shell/theme";
import { Toaster } from "@/components/ui/toaster";
import { otherOriginAdvice } from "@/lib/config/origin";
import { settings } from "@/lib/config/settings";
import "@fontsource-variable/inter/wght.css";
import "./globals.css";

export const metadata: Metadata = {
  title: { default: "Doorward", template: "%s · Doorward" },
  icons: "/icon.svg",
  robots: { index: false },
};

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  const given = await headers();
  const origin = `${given.get("x-forwarded-proto")}://${given.get("x-forwarded-host")}`;
  return (
    <html lang="en" data-theme={parseTheme((await cookies()).get(THEME_COOKIE)?.value)}>
      <body>
        {children}
        <OriginNotice expected={origin} advice={otherOriginAdvice(settings().url)} />
        <Toaster />
      </body>
    </html>
  );
}

import type * as Navigation from "next/navigation";

const WITH_EXTENSION = "next/navigation.js";

/**
 * No one spelling works everywhere. Plain Node, as under a test runner or in a script, needs the extension;
 * with it, Turbopack gives a route handler the browser's module and the build fails.
 */
export function navigation(): Promise<typeof Navigation> {
  return import("next/navigation").catch(
    () =>
      import(
        /* webpackIgnore: true */ /* turbopackIgnore: true */ /* @vite-ignore */ WITH_EXTENSION
      ) as Promise<typeof Navigation>,
  );
}

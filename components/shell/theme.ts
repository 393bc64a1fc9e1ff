export const THEME_COOKIE = "doorward-theme";

export type Theme = "light" | "dark";

/** The value for `<html data-theme>`, from the cookie's. `undefined` follows the system. */
export function parseTheme(value: string | undefined): Theme | undefined {
  return value === "light" || value === "dark" ? value : undefined;
}

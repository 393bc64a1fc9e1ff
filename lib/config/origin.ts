/** For someone whose browser is not where Doorward takes itself to be. `url` is `DOORWARD_URL`. */
export function otherOriginAdvice(url: string | undefined): string {
  return url
    ? `DOORWARD_URL is ${url}. Open the dashboard there, or correct the setting.`
    : "Set DOORWARD_URL to the address in the browser, since a proxy changes the host or the scheme on the way.";
}

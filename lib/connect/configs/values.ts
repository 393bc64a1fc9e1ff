// What a user may put into a configuration. No value has a character that any of these files or a shell would read
// as syntax, so each stays one value.
import { domainToASCII } from "node:url";
import { isIPv6 } from "node:net";
import { z } from "zod";
import * as field from "@/lib/config/fields";

const NAME = /^\w([\w-]*\w)?(\.\w([\w-]*\w)?)*$/;

function isHost(text: string): boolean {
  const inBrackets = /^\[([\da-f:.]+)\]$/i.exec(text)?.[1];
  return inBrackets === undefined ? NAME.test(text) : isIPv6(inBrackets);
}

const NO_HOST_NAME = "must be host names such as example.com, with no port, path or wildcard";

/** A name without a dot could be one of a Caddyfile's keywords. */
const hostName = z
  .string()
  .regex(/^[\p{L}\p{M}\p{N}.-]+$/u, NO_HOST_NAME)
  .transform((name) => domainToASCII(name))
  .refine((name) => NAME.test(name) && (name.includes(".") || name === "localhost"), NO_HOST_NAME);

export const hostNames = field
  .requiredText(1000)
  .pipe(field.list(hostName))
  .transform((names) => [...new Set(names)])
  .refine((names) => names.length > 0, "is required");

export const hostAndPort = field
  .requiredText(260)
  .transform((text) => text.replace(/^http:\/\/|\/$/g, ""))
  .refine((text) => {
    const [, host = "", port] = /^(.+):([1-9]\d{0,4})$/.exec(text) ?? [];
    return isHost(host) && Number(port) <= 65_535;
  }, "must be a host and a port that speak plain HTTP, such as 127.0.0.1:8080");

export const origin = field
  .requiredText(300)
  .refine((text) => {
    const url = URL.canParse(text) && !text.includes("\\") ? new URL(text) : null;
    return (
      url !== null && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && isHost(url.hostname)
    );
  }, "must read like https://doorward.example.com, with no path or password")
  .transform((text) => new URL(text).origin);

export const logSource = field
  .requiredText(500)
  .regex(
    /^(\/[\p{L}\p{N} _./*?@:+=,~-]+|\w[\w@.:-]*)$/u,
    "must be a file's whole path, with no quotes, brackets, $ or \\, or the name of a systemd unit",
  );

export const portList = field
  .text(200)
  .regex(/^\d+(-\d+)?( *, *\d+(-\d+)?)*$/, "must read like 80,443 or 8000-8100")
  .transform((text) => text.replaceAll(" ", ""))
  .refine(
    (text) =>
      text.split(",").every((part) => {
        const [from = 0, to = from] = part.split("-").map(Number);
        return from >= 1 && from <= to && to <= 65_535;
      }),
    "must be ports from 1 to 65535, with the lower first in a range",
  );

export interface ProxyValues {
  hosts: string[];
  /** The site's host and port. */
  upstream: string;
  /** Doorward's own host and port. */
  doorward: string;
  key: string;
}

export interface ClientValues {
  url: string;
  key: string;
}

import { type Context, type Entry, Skip } from "../reading";

export const OTHER_PROGRAM = new Skip("The line is from another program.", false);

const USUAL_NAMES = {
  web: /^(?:\S*\/)?(?:nginx|openresty|angie|apache2?|httpd|lighttpd|caddy|traefik)(?:[-_./][\w./-]*)?$/i,
  sshd: /^(?:\S*\/)?sshd(?:-session|-auth)?$/,
};
/** Docker's syslog driver names the container and not the program in it. */
const CONTAINER = /^(?:docker\/)?[\da-f]{12}$/;

/** Whether the entry can be from that server. Any other program may be repeating what a visitor typed. */
export function mayBeFrom(server: keyof typeof USUAL_NAMES, entry: Entry, { programs }: Context): boolean {
  const { program } = entry;
  if (programs) return isAmong(entry, programs);
  return program === undefined || USUAL_NAMES[server].test(program) || CONTAINER.test(program);
}

export function isAmong({ program, service }: Entry, programs: readonly string[]): boolean {
  // Compose numbers the containers of a service.
  const names = [program, service, service?.replace(/[-_]\d+$/, "")];
  return names.some((name) => name !== undefined && programs.includes(name));
}

import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { text as readText } from "node:stream/consumers";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";

export interface ReceivedMail {
  from: string;
  to: string[];
  subject: string;
  /** The body, decoded. */
  text: string;
  raw: string;
}

/** A real SMTP server on a free loopback port, which can stop and come back on the same one. */
export async function startSmtp(options: SMTPServerOptions = {}) {
  const messages: ReceivedMail[] = [];
  let server: SMTPServer | undefined;
  let port = 0;

  async function start() {
    if (server) return;
    server = new SMTPServer({
      authOptional: true,
      allowInsecureAuth: true,
      disableReverseLookup: true,
      disabledCommands: ["STARTTLS"],
      closeTimeout: 50,
      onData(stream, { envelope }, done) {
        readText(stream).then((raw) => {
          const from = envelope.mailFrom === false ? "" : envelope.mailFrom.address;
          messages.push({ from, to: envelope.rcptTo.map(({ address }) => address), ...parse(raw), raw });
          done();
        }, done);
      },
      ...options,
    });
    // A client that hangs up is an error to smtp-server.
    server.on("error", () => undefined);
    await once(server.listen(port, "127.0.0.1"), "listening");
    port = (server.server.address() as AddressInfo).port;
  }

  async function stop() {
    const stopping = server;
    server = undefined;
    if (stopping) await new Promise<void>((resolve) => stopping.close(resolve));
  }

  await start();
  return { url: `smtp://127.0.0.1:${port}`, messages, stop, start };
}

function parse(raw: string) {
  const end = raw.indexOf("\r\n\r\n");
  const head = raw.slice(0, end).replace(/\r\n[ \t]+/g, " ");
  let body = raw.slice(end + 4);
  if (/^content-transfer-encoding: quoted-printable/im.test(head)) {
    body = decodeURIComponent(body.replaceAll("=\r\n", "").replaceAll("%", "%25").replaceAll("=", "%"));
  }
  return { subject: /^subject: (.*)$/im.exec(head)?.[1] ?? "", text: body.replaceAll("\r\n", "\n") };
}

import { unescape } from "node:querystring";
import type { Transporter } from "nodemailer";
import { SECOND } from "@/lib/runtime/job";
import { settings } from "@/lib/config/settings";
import { InputError, messageOf, UnavailableError } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { type Message, type Refusal, senderAddress } from "./mailer";

/** The longest that one mail may take, however slowly the server trickles its answers. */
export const SEND_LIMIT_MS = 30 * SECOND;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/i;
const NO_STARTTLS =
  ". The connection is not encrypted, so the password was not sent. Use smtps://, or add ?requireTLS=false to DOORWARD_SMTP_URL to send it in the clear.";

export async function deliver(to: string, message: Message, stop?: AbortSignal): Promise<void> {
  const cancel = new AbortController();
  const abort = (): void => cancel.abort();
  if (stop?.aborted) abort();
  stop?.addEventListener("abort", abort);
  const mail = {
    ...message,
    from: senderAddress(),
    to: { name: "", address: to },
    // Keeps out-of-office replies away.
    headers: { "Auto-Submitted": "auto-generated" },
    signal: cancel.signal,
  };
  try {
    await withTransport((transport) => transport.sendMail(mail));
  } finally {
    stop?.removeEventListener("abort", abort);
    abort();
  }
}

/** Connects and signs in, but sends nothing. Throws what went wrong, with no password in it. */
export function verifyMailServer(): Promise<void> {
  return withTransport((transport) => transport.verify());
}

async function withTransport(work: (transport: Transporter) => Promise<unknown>): Promise<void> {
  const { smtpUrl } = settings();
  if (!smtpUrl) throw new InputError("DOORWARD_SMTP_URL", "is not set");
  const url = new URL(smtpUrl);
  const { createTransport } = await import("nodemailer");
  const needsTls = sendsPassword(url) && !LOOPBACK.test(url.hostname) && !asksForClearText(url);
  let transport: Transporter | undefined;
  try {
    transport = createTransport({
      url: smtpUrl,
      requireTLS: needsTls,
      connectionTimeout: 10 * SECOND,
      greetingTimeout: 10 * SECOND,
      socketTimeout: SEND_LIMIT_MS,
      // A relay on this machine seldom has a certificate for "localhost", and the connection crosses no network.
      ...(LOOPBACK.test(url.hostname) && { tls: { rejectUnauthorized: false } }),
    });
    await withDeadline(work(transport), SEND_LIMIT_MS, "The mail server");
  } catch (error) {
    const { responseCode = 0, command = "" } = error as { responseCode?: number; command?: string };
    const message =
      safeToShow(messageOf(error), url) + (needsTls && command === "STARTTLS" ? NO_STARTTLS : "");
    const refusal: Refusal =
      responseCode >= 500 ? { refused: ["RCPT TO", "DATA"].includes(command) ? "mail" : "sender" } : {};
    // No `cause`: the log would print it as it is.
    throw Object.assign(new UnavailableError(message), refusal);
  } finally {
    transport?.close();
  }
}

function sendsPassword({ username, password }: URL): boolean {
  return username !== "" || password !== "";
}

function asksForClearText({ searchParams: options }: URL): boolean {
  return (
    options.get("requireTLS") === "false" ||
    ["ignoreTLS", "opportunisticTLS"].some((name) => options.get(name) === "true")
  );
}

/** The message quotes the server, which may echo what it was sent or send what no database can store. */
function safeToShow(message: string, url: URL): string {
  const [user, password] = [unescape(url.username), unescape(url.password)];
  const encoded = [`\0${user}\0${password}`, password].map((text) => Buffer.from(text).toString("base64"));
  const secrets = password === "" ? [] : [...encoded, url.password, password];
  return secrets
    .reduce((text, secret) => text.replaceAll(secret, "[hidden]"), message)
    .slice(0, 500)
    .replace(/[\p{Control}\p{Surrogate}]+/gu, " ");
}

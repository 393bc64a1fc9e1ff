import { formatNetwork, maskNetwork, parseNetwork } from "@/lib/address";
import type { AuditEvent, Prisma } from "@/lib/db";

function maskText(text: string): string {
  const network = parseNetwork(text);
  return network ? formatNetwork(maskNetwork(network)) : text;
}

/** The event with each address as its /24 or /48: where it came from, and any among its details. */
export function maskedOf(event: AuditEvent): AuditEvent {
  const details = JSON.parse(JSON.stringify(event.details), (_key, value: unknown) =>
    typeof value === "string" ? maskText(value) : value,
  ) as Prisma.JsonValue;
  return { ...event, ip: event.ip && maskText(event.ip), details };
}

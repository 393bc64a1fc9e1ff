import type { ReactNode } from "react";
import { LeaveMessage } from "./denial-message.tsx";
import { navigation } from "./navigation.ts";

/** Like calling `forbidden()`, and `<DenialMessage>` in the 403 page then shows `message`. */
export function Forbidden({ message }: { message: string }): ReactNode {
  return (
    <LeaveMessage message={message}>
      <Interrupt />
    </LeaveMessage>
  );
}

async function Interrupt(): Promise<never> {
  return (await navigation()).forbidden();
}

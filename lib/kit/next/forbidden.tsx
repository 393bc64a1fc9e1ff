import { forbidden } from "next/navigation.js";
import type { ReactNode } from "react";
import { LeaveMessage } from "./denial-message.tsx";

/** Like calling `forbidden()`, and `<DenialMessage>` in the 403 page then shows `message`. */
export function Forbidden({ message }: { message: string }): ReactNode {
  return (
    <LeaveMessage message={message}>
      <Interrupt />
    </LeaveMessage>
  );
}

function Interrupt(): never {
  forbidden();
}

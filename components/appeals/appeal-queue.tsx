"use client";

import { type KeyboardEvent, type ReactElement, type ReactNode, useEffect, useRef } from "react";

const KEYS = [
  ["J", "next"],
  ["K", "previous"],
  ["A", "accept"],
  ["D", "decline"],
  ["O", "open the address"],
];

interface AppealQueueProps {
  items: { id: number; label: string; card: ReactNode }[];
}

/** The keys act only while the focus is in the queue, so that typing elsewhere answers nobody. */
export function AppealQueue({ items }: AppealQueueProps): ReactElement {
  const list = useRef<HTMLOListElement>(null);
  const place = useRef(0);
  const ids = items.map(({ id }) => id).join();

  // An answered appeal leaves with the focus, which goes to the one that takes its place.
  useEffect(() => {
    const cards = [...list.current!.children] as HTMLElement[];
    if (!document.activeElement?.matches("body, nav a")) return;
    (cards[place.current] ?? cards.at(-1))?.focus({ preventScroll: true });
  }, [ids]);

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [card, key] = [event.currentTarget, event.key.toLowerCase()];
    if (key === "j" || key === "k")
      (card[key === "j" ? "nextElementSibling" : "previousElementSibling"] as HTMLElement | null)?.focus();
    // A key that is held down would answer the whole queue.
    else if (/^[ado]$/.test(key) && !event.repeat)
      card.querySelector<HTMLElement>(`[data-key=${key}]`)?.click();
  }

  return (
    <>
      <p className="flex flex-wrap gap-x-4 text-xs text-muted max-md:hidden">
        {KEYS.map(([key, does]) => (
          <span key={key}>
            <kbd className="rounded-sm border bg-surface px-1 font-mono">{key}</kbd> {does}
          </span>
        ))}
      </p>
      <ol ref={list} aria-label="Open appeals" className="space-y-5">
        {items.map(({ id, label, card }, index) => (
          <li
            key={id}
            tabIndex={0}
            aria-label={label}
            onFocus={() => (place.current = index)}
            onKeyDown={onKeyDown}
            className="scroll-my-20 rounded-lg outline-accent focus:outline-2"
          >
            {card}
          </li>
        ))}
      </ol>
    </>
  );
}

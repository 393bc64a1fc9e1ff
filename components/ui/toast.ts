export interface ToastOptions {
  /** `warning`: it was done, but is not all that the user wanted. */
  tone?: "success" | "warning" | "danger";
  /** Adds a button for what is left to do. */
  offer?: { label: string; run: () => unknown };
  /** Adds an Undo button. */
  undo?: () => unknown;
}

export interface Toast extends ToastOptions {
  id: number;
  message: string;
}

const MAX_SHOWN = 4;

const listeners = new Set<() => void>();
let toasts: readonly Toast[] = [];
let lastId = 0;

function publish(next: readonly Toast[]): void {
  toasts = next;
  listeners.forEach((notify) => notify());
}

/** Shows a message in the `Toaster`. Call it in the browser only. */
export function toast(message: string, options: ToastOptions = {}): void {
  publish([...toasts, { ...options, id: ++lastId, message }].slice(-MAX_SHOWN));
}

export function dismissToast(id: number): void {
  publish(toasts.filter((shown) => shown.id !== id));
}

export function currentToasts(): readonly Toast[] {
  return toasts;
}

export function subscribeToToasts(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

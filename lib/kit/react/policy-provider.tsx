"use client";

//   <PolicyProvider snapshot={auth.snapshot("post.update")}>…</PolicyProvider>

import { createContext, useContext, useMemo, type Context, type ContextType, type ReactNode } from "react";
import { PolicyError } from "../policy/errors.ts";
import { readSnapshot, type Snapshot, type SnapshotReader } from "../policy/snapshot/snapshot.ts";
import type { RegisteredReader } from "./registered.ts";

type PoliciesContext = Context<{ snapshot: Snapshot; reader: SnapshotReader } | undefined>;

// One context for each React, so that a provider from `doorward` serves a hook from `@doorward/kit`.
const CONTEXTS = Symbol.for("doorward.reactContexts");
const contexts = ((globalThis as { [CONTEXTS]?: WeakMap<object, PoliciesContext> })[CONTEXTS] ??= new WeakMap<
  object,
  PoliciesContext
>());
const Policies: PoliciesContext =
  contexts.get(createContext) ?? createContext<ContextType<PoliciesContext>>(undefined);
contexts.set(createContext, Policies);

/** Providers nest, so a page can add rules to its layout's. For a rule in both, the inner one answers. */
export function PolicyProvider({
  snapshot,
  children,
}: {
  snapshot: Snapshot;
  children?: ReactNode;
}): ReactNode {
  const outer = useContext(Policies);
  const value = useMemo(() => {
    const merged = { rules: { ...outer?.snapshot.rules, ...snapshot.rules } };
    return { snapshot: merged, reader: readSnapshot(merged) };
  }, [outer, snapshot]);
  return <Policies.Provider value={value}>{children}</Policies.Provider>;
}

export function useSnapshot(): RegisteredReader {
  const value = useContext(Policies);
  if (value === undefined)
    throw new PolicyError("useCan(), useDecision() and <Can> need a <PolicyProvider> above them.");
  const reader: unknown = value.reader;
  return reader as RegisteredReader;
}

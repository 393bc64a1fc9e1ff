import { expectTypeOf } from "vitest";
import { Can, useCan, useDecision } from "doorward/react";
import type { comment, post, Post } from "./policy.types.ts";

declare module "doorward/react" {
  interface Register {
    policies: [typeof post, typeof comment];
  }
}

export function Buttons({ record }: { record: Post }) {
  expectTypeOf(useCan("post.update", record)).toEqualTypeOf<boolean>();
  useCan("post.index");
  // @ts-expect-error a misspelt rule
  useCan("post.updaet", record);
  // @ts-expect-error the record is missing
  useCan("post.update");
  // @ts-expect-error the wrong record
  useCan("post.update", { body: "" });
  const { reasons } = useDecision("post.destroy", record);
  expectTypeOf(reasons[0]!.code).toEqualTypeOf<"signed_out" | "draft" | "denied">();
  return (
    <Can rule="post.update" record={record} fallback={({ message }) => message}>
      {/* @ts-expect-error the record is missing */}
      <Can rule="post.update" />
    </Can>
  );
}

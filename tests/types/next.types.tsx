import { useActionState } from "react";
import { expectTypeOf } from "vitest";
import { z } from "zod";
import { byHand, createGuards, type ActionResult } from "doorward/next";
import { createAuthorizer } from "doorward/policy";
import { comment, post, type Comment, type Post, type User } from "./policy.types.ts";

declare const user: User;
declare function findPost(auth: unknown, input: { id: number }): Promise<Post | null>;
declare function findComment(auth: unknown, input: { id: number }): Promise<Comment | null>;

const { action, route, page, publicAction, publicRoute, group, can } = createGuards({
  authorizer: () => Promise.resolve(createAuthorizer([post, comment], { user })),
  onDenied: (_error, { auth }) => expectTypeOf(auth!.context.user).toEqualTypeOf<User | null>(),
});
const byId = z.object({ id: z.string().transform(Number) });

const update = action("post.update", { input: byId, load: findPost }, (auth, input, record) => {
  expectTypeOf(input).toEqualTypeOf<{ id: number }>();
  expectTypeOf(record).toEqualTypeOf<Post>();
  return Promise.resolve(auth.can("post.show", record));
});
expectTypeOf(await update({ id: "1" })).toEqualTypeOf<ActionResult<boolean>>();
await update(new FormData());
// @ts-expect-error the wrong input
await update({ id: 1 });
export function useUpdate() {
  return useActionState<ActionResult<boolean> | null, FormData>(update, null);
}
expectTypeOf<Parameters<typeof update>[0]>().toEqualTypeOf<{ id: string } | FormData>();
expectTypeOf<ReturnType<typeof update>>().toEqualTypeOf<Promise<ActionResult<boolean>>>();
expectTypeOf(await update(new FormData())).toEqualTypeOf<ActionResult<boolean>>();

const rename = publicAction({ input: byId.extend({ title: z.string() }) }, (_auth, { title }) => title);
const ping = publicAction({}, () => 1);
const search = publicAction({ input: z.object({ q: z.string().optional() }) }, () => 1);
export function Forms() {
  const [result, submit] = useActionState(rename, null);
  expectTypeOf(result).toEqualTypeOf<ActionResult<string> | null>();
  submit({ id: "1", title: "t" });
  // @ts-expect-error the wrong input
  submit({ id: 1 });
  const [renamed, submitBound] = useActionState(rename.bind(null, { id: "1" }), null);
  expectTypeOf(renamed).toEqualTypeOf<ActionResult<string> | null>();
  submitBound({ title: "t" });
  const [, submitPing] = useActionState(ping, null);
  const [, submitSearch] = useActionState(search, undefined);
  submitSearch({ q: "" });
  const actions = [submit, submitBound, submitPing, submitSearch].map((one) => <form action={one} />);
  return (
    <form action={rename}>
      {actions}
      <button formAction={ping} />
      <button formAction={rename.bind(null, { id: "1" })} />
      <button formAction={update.bind(null, { id: "1" })} />
    </form>
  );
}
expectTypeOf(await update.bind(null, { id: "1" })()).toEqualTypeOf<ActionResult<boolean>>();
await update.bind(null, new FormData())();
await update.bind(null, null)({ id: "1" });
await update.bind(null)({ id: "1" });
// @ts-expect-error the title is missing
await rename.bind(null, { id: "1" })();
// @ts-expect-error a bound value has a name
rename.bind(null, "1");
// @ts-expect-error the wrong type
rename.bind(null, { id: 1 });
// @ts-expect-error no such field
rename.bind(null, { di: "1" });

action(
  "post.update",
  { input: byId, load: (auth, { id }) => findPost(auth, { id }) },
  (_auth, _input, record) => {
    expectTypeOf(record).toEqualTypeOf<Post>();
  },
);
action(
  "post.create",
  { input: byId, load: (_auth, { id }) => ({ siteId: String(id) }) },
  (_auth, _input, record) => {
    expectTypeOf(record).toEqualTypeOf<{ siteId: string }>();
  },
);
await action("post.index", {}, () => 1)();
await publicAction({}, () => 1)();
action(byHand(), { input: byId, load: findComment }, (_auth, _input, record) => record.body);

// @ts-expect-error a misspelt rule
action("post.updaet", { input: byId, load: findPost }, () => 1);
// @ts-expect-error the rule needs a record, and nothing loads one
action("post.update", { input: byId }, () => 1);
// @ts-expect-error the wrong record
action("post.update", { input: byId, load: findComment }, () => 1);
// @ts-expect-error there is no form without a rule
action({ input: byId }, () => 1);

route("post.index", { body: false }, (_auth, _input, _record, { request }) => request.text());
publicRoute({}, () => ({ ok: true }));
page("post.show", { input: byId, load: findPost }, (_auth, _input, record) => <h1>{record.title}</h1>);
// @ts-expect-error a page renders
page("post.index", {}, () => ({ data: 1 }));
// @ts-expect-error a misspelt rule
can("post.idnex");

const posts = group({ policy: "post" });
const { destroy } = posts.actions({
  destroy: (action) => action({ input: byId, load: findPost }, (_auth, _input, record) => record.title),
});
expectTypeOf(await destroy({ id: "1" })).toEqualTypeOf<ActionResult<string>>();
// @ts-expect-error an action named after no rule
posts.actions({ updaet: () => 1 });
// @ts-expect-error the wrong record
posts.actions({ update: (action) => action({ input: byId, load: findComment }, () => 1) });
export const { GET } = posts.routes({
  GET: (route) => route({ input: byId, load: findPost }, (_a, _i, one) => one),
});

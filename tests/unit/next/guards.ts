import { z } from "zod";
import { createGuards, type GuardOptions } from "doorward/next";
import { createAuthorizer } from "doorward/policy";
import { post, posts, type User } from "../policy/blog";

const adminPost = post.extend("admin/post").rule(["show", "create", "update"], () => false);
const policies = [post, adminPost];
const messages = { en: { not_owner: "Not yours.", signed_out: "Sign in." } };

export const byId = z.object({ id: z.coerce.number() });
export const findPost = (_auth, { id }: { id: number }) => posts.find((row) => row.id === id) ?? null;
export const onePost = { input: byId, load: findPost };

export function guardsFor(user: User | null, options: Partial<GuardOptions<(typeof policies)[number]>> = {}) {
  return createGuards({ authorizer: () => createAuthorizer(policies, { user }, { messages }), ...options });
}

export function call(
  route,
  { path = "", params = {}, ...init }: RequestInit & { path?: string; params?: object } = {},
): Promise<Response> {
  return route(new Request(`http://localhost/${path}`, init), { params: Promise.resolve(params) });
}

export const props = (params = {}, searchParams = {}) => ({
  params: Promise.resolve(params),
  searchParams: Promise.resolve(searchParams),
});

import { expect, test } from "vitest";
import * as nextKit from "doorward/next";
import * as oidcKit from "doorward/oidc";
import * as policyKit from "doorward/policy";
import * as testingKit from "doorward/testing";
import { as, blank, editorA, post1 } from "./blog";

const [kit, next, oidc, testing, policy]: any[] = [policyKit, nextKit, oidcKit, testingKit, blank];
const auth = (): any => as(editorA);
const yes = () => true;
const odd = { colour: "red" };
const guards = (more = {}) => next.createGuards({ authorizer: auth, ...more });
const provider = { discoveryUrl: "https://provider.invalid/", audience: "a" };
const tokenGuard = (more = {}) =>
  oidc.createTokenGuard({ verifier: oidc.createTokenVerifier(provider), ...more });
const inRule = (use) =>
  kit
    .createAuthorizer([policy.rule("a", yes).rule("b", (_context, check) => use(check))], { user: editorA })
    .decide("post.b");

test.each<[string, () => unknown]>([
  ["definePolicy", () => kit.definePolicy("a", odd)],
  ...["rule", "recordRule", "scope", "before", "limit", "after", "around"].map((method): any => [
    method,
    () => policy[method]("a", yes, odd),
  ]),
  ["extend", () => policy.extend("a", odd)],
  ["skip", () => policy.skip("signedIn", odd)],
  ["a rule's cache", () => policy.rule("a", yes, { cache: { ttlMs: 1, ...odd } })],
  ["fields", () => policy.fields(odd)],
  ["restricted", () => policy.fields({ restricted: odd })],
  ["guest", () => policy.fields({ guest: odd })],
  ["a role", () => policy.fields({ roles: { a: { when: yes, ...odd } } })],
  ["a set of fields", () => policy.fields({ guest: { show: { allBut: [], ...odd } } })],
  ["deny", () => kit.deny("a", undefined, odd)],
  ["createAuthorizer", () => as(editorA, odd)],
  ["with", () => auth().with(odd)],
  ["cached", () => auth().cached("a", yes, odd)],
  ["allowedTo", () => inRule(({ allowedTo }) => allowedTo("a", odd))],
  ["allowedTo, misplaced", () => inRule(({ allowedTo }) => allowedTo("a", {}, odd))],
  ["hasRole", () => inRule(({ hasRole }) => hasRole("a", odd))],
  ["memoryStore", () => kit.memoryStore(odd)],
  ["redisStore", () => kit.redisStore({}, odd)],
  ["tagModels", () => kit.tagModels(odd)],
  ["withVerdicts", () => testing.withVerdicts({}, yes, odd)],
  ["accessTable", () => testing.accessTable({}, {}, odd)],
  ["checkApplication", () => testing.checkApplication({ policies: [], root: "/nowhere", ...odd })],
  ["createGuards", () => guards(odd)],
  ["respond", () => guards({ respond: odd })],
  ...["action", "route", "page"].map((kind): any => [kind, () => guards()[kind]("post.show", odd, yes)]),
  ["publicAction", () => guards().publicAction(odd, yes)],
  ["group", () => guards().group({ policy: "post", ...odd })],
  ["createTokenVerifier", () => oidc.createTokenVerifier({ ...provider, ...odd })],
  ["verify", () => oidc.createTokenVerifier(provider).verify(undefined, odd)],
  ["createTokenGuard", () => tokenGuard(odd)],
  ["a token guard's route", () => tokenGuard().route(yes, odd)],
  ["createUserContext", () => oidc.createUserContext({}, odd)],
])("%s refuses an option that it does not know", async (_name, call) => {
  await expect(Promise.resolve().then(call)).rejects.toThrow('has no option "colour"');
});

test.each(["can", "cannot", "decide", "authorize", "explain", "assertCan", "assertCannot"])(
  "%s refuses options after the record",
  async (method) => {
    const call = () => auth()[method]("post.show", post1, { context: { user: null } });
    await expect(Promise.resolve().then(call)).rejects.toThrow("Give them to auth.with()");
  },
);

test("a rule takes no options as a scope", async () => {
  expect(() => auth().scope("post.show", odd)).toThrow("only a named scope takes options");
  expect(() => auth().filter("post.show", [post1], odd)).toThrow("only a named scope takes options");
  await expect(inRule(({ allowedTo }) => allowedTo("a", { options: odd }))).rejects.toThrow(
    "only a named scope",
  );
});

test("the error suggests a name, and a list of rules must be a list", () => {
  expect(() => policy.before("a", yes, { exept: [] })).toThrow('Did you mean "except"?');
  expect(() => policy.before("a", yes, ["show"])).toThrow("takes its options as an object");
  expect(() => policy.before("a", yes, { only: "show" })).toThrow("take a list of rules");
});

test("a check can still be a callback of an array", () => {
  const one = auth();
  expect([post1].filter(one.can.bind(one, "post.show") as () => boolean)).toEqual([post1]);
});

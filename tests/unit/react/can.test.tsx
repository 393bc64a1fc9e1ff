import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { Can, PolicyProvider, useCan, useDecision } from "doorward/react";
import { as, editorA, editorB, post1, post2 } from "../policy/blog";

// The application registers its own policies with these, so the test's rules are not among their types.
const [AnyCan, useAnyCan, useAnyDecision] = [Can, useCan, useDecision] as unknown as [
  (props) => null,
  (rule, record?) => boolean,
  (rule, record?) => { message: string },
];

const messages = { en: { archived: "Archived." } };
const sent = (snapshot) => JSON.parse(JSON.stringify(snapshot));
const render = (snapshot, children) =>
  renderToStaticMarkup(<PolicyProvider snapshot={sent(snapshot)}>{children}</PolicyProvider>);

function Edit({ record }) {
  const allowed = useAnyCan("post.update", record);
  const { message } = useAnyDecision("post.update", record);
  return allowed ? "edit" : message;
}

test("the hooks answer at once, with the reason", () => {
  expect(render(as(editorA).snapshot("post.update"), <Edit record={post1} />)).toBe("edit");
  expect(render(as(editorB, { messages }).snapshot("post.update"), <Edit record={post2} />)).toBe(
    "Archived.",
  );
});

test("Can shows its children, or else its fallback", () => {
  const snapshot = as(editorB, { messages }).snapshot("post.update", "post.create");
  const denied = (fallback?) =>
    render(
      snapshot,
      <AnyCan rule="post.update" record={post2} fallback={fallback}>
        edit
      </AnyCan>,
    );
  expect(render(snapshot, <AnyCan rule="post.create">new</AnyCan>)).toBe("new");
  expect([denied(), denied("locked"), denied(({ message }) => message)]).toEqual(["", "locked", "Archived."]);
});

test("providers nest, and the inner one wins", () => {
  const inner = (
    <PolicyProvider snapshot={as(editorA).snapshot("post.update")}>
      <AnyCan rule="post.create">new </AnyCan>
      <Edit record={post1} />
    </PolicyProvider>
  );
  expect(render(as(editorB).snapshot("post.create", "post.update"), inner)).toBe("new edit");
});

test("a rule that the page did not name, or no provider, is an error", () => {
  expect(() => render(as(editorA).snapshot("post.create"), <Edit record={post1} />)).toThrow(
    'no rule "post.update"',
  );
  expect(() => renderToStaticMarkup(<Edit record={post1} />)).toThrow("<PolicyProvider>");
});

/**
 * The look that text inputs, textareas and selects share. They fill their container unless given a width.
 * The text is 16 px on phones because iOS zooms the page to anything smaller.
 */
export const controlClass =
  "[:where(&)]:w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 text-base text-ink sm:text-sm " +
  "placeholder:text-muted focus-visible:-outline-offset-1 aria-invalid:border-danger " +
  "disabled:cursor-not-allowed disabled:bg-subtle disabled:text-muted";

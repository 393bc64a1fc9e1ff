export type FormValues = Record<string, string | string[]>;

function isListControl(element: Element): element is HTMLInputElement | HTMLSelectElement {
  return element.matches("input[type=checkbox][value][name], select[multiple][name]");
}

/** A checkbox group is an array however many are ticked, so that an action sees one shape. Files are left out. */
export function formValues(form: HTMLFormElement): FormValues {
  const data = new FormData(form);
  const lists = new Set([...form.querySelectorAll(":enabled")].filter(isListControl).map(({ name }) => name));

  const entries = [...new Set([...data.keys(), ...lists])].flatMap((name): [string, string | string[]][] => {
    const values = data.getAll(name).filter((value) => typeof value === "string");
    if (lists.has(name) || values.length > 1) return [[name, values]];
    return values.map((value) => [name, value]);
  });
  return Object.fromEntries(entries);
}

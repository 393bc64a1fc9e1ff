export const FORMAT_NAMES: Record<string, string> = {
  csv: "CSV",
  json: "JSON",
  plain: "Plain list",
  nginx: "nginx deny rules",
};

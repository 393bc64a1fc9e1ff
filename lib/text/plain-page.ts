// A page with no script and no asset: it is sent to floods, and shown on other sites' hosts by their proxies.

const STYLE = [
  ":root{color-scheme:light dark;--b:#f8f8fa;--s:#fff;--l:#e3e4e9;--i:#1a1c23;--m:#5c606e;--a:#4a48cf}",
  "@media(prefers-color-scheme:dark){:root{--b:#0e0f13;--s:#16171d;--l:#2a2c36;--i:#ecedf1;--m:#a0a4b2;--a:#a3a4fb}}",
  "*{box-sizing:border-box}body{margin:0;padding:10vh 1rem;background:var(--b);color:var(--i);font:1rem/1.55 system-ui,sans-serif}",
  "main{max-width:32rem;margin:auto;padding:min(2rem,6vw);background:var(--s);border:1px solid var(--l);border-radius:12px;overflow-wrap:anywhere}",
  "h1{margin:.5rem 0 0;font-size:1.3rem;font-weight:600}p{margin:.75rem 0 0;color:var(--m)}a,svg{color:var(--a)}",
  "code,time,strong{color:var(--i);font-weight:600}time{white-space:nowrap}",
  "[role=status]{margin-top:1.25rem;padding:.6rem .9rem;border-left:3px solid var(--a);background:var(--b)}",
  "form{margin-top:1.5rem;padding-top:1.25rem;border-top:1px solid var(--l)}label{display:block;margin-bottom:1rem}",
  "textarea,input,button{display:block;width:100%;margin-top:.3rem;padding:.5rem .7rem;font:inherit;color:inherit;background:none;border:1px solid #858895;border-radius:8px}",
  "textarea{resize:vertical}button{border:0;background:#4f4dd6;color:#fff;font-weight:600;cursor:pointer}",
].join("");

const MARKS = { stop: "M8 12h8", good: "m8 12 3 3 5-6", wait: "M12 7v5l3 2" };

/** Builds all but the body once. The title and the body are HTML. The empty icon spares a second request. */
export function plainPage(title: string, mark: keyof typeof MARKS): (body: string) => string {
  const icon = `<svg aria-hidden="true" width="36" height="36" viewBox="0 0 24 24" fill="none" stroke="currentColor" stroke-width="1.5" stroke-linecap="round"><circle cx="12" cy="12" r="10"/><path d="${MARKS[mark]}"/></svg>`;
  const start = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1"><link rel="icon" href="data:,"><title>${title}</title><style>${STYLE}</style><main>${icon}<h1>${title}</h1>`;
  return (body) => `${start}${body}</main></html>`;
}

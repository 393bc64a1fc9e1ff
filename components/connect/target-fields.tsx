import Link from "next/link";
import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { withQuery } from "@/components/ui/with-query";
import { installation } from "@/lib/config/settings";
import { type Target, TARGETS } from "@/lib/connect/targets";
import { DEFAULT_SITE } from "@/lib/sites/built-in";

const CODE = { autoCapitalize: "none", spellCheck: false, className: "font-mono" } as const;

export function TargetFields({ site, target }: { site: string; target: Target }): ReactElement {
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">{fieldsOf(target)}</div>
      {target === "firewall" ? (
        <Alert tone="warning">
          A block shuts you out of SSH too.{" "}
          <Link href={withQuery("/allow-rules", { site })} className="font-medium underline">
            Allow your own address
          </Link>{" "}
          first.
        </Alert>
      ) : (
        site === DEFAULT_SITE && (
          <p className="text-xs text-muted">
            Whoever is blocked on the default site is also refused by this dashboard, unless signed in. To
            keep the two apart,{" "}
            <Link href="/sites" className="underline">
              create a site
            </Link>{" "}
            first.
          </p>
        )
      )}
    </>
  );
}

function fieldsOf(target: Target): ReactElement {
  switch (target) {
    case "next":
      return (
        <>
          <UrlField from="the application" />
          <Field
            name="proxies"
            label="Proxies before the application"
            hint="Each must add to X-Forwarded-For. With none, visitors can claim any address."
          >
            <Input required type="number" min={1} max={10} defaultValue={1} />
          </Field>
        </>
      );
    case "log":
      return (
        <>
          <Field
            name="source"
            label="Log"
            hint="A file or a pattern, such as /var/log/nginx/access.log, or a systemd unit, such as ssh."
          >
            <Input {...CODE} required defaultValue="/var/log/auth.log" />
          </Field>
          <UrlField from="the machine with the log" />
        </>
      );
    case "firewall":
      return (
        <>
          <Field
            name="exceptPorts"
            label="Ports to leave open"
            hint="With 80,443, blocked visitors can still reach an appeal page. Left empty, they reach no port."
          >
            <Input {...CODE} />
          </Field>
          <UrlField from="the machine to protect" />
        </>
      );
    default:
      return <ProxyFields proxy={TARGETS[target].label} />;
  }
}

function UrlField({ from }: { from: string }): ReactElement {
  return (
    <Field name="url" label="Doorward's URL" hint={`As ${from} reaches it.`}>
      <Input {...CODE} required defaultValue={installation().url} />
    </Field>
  );
}

function ProxyFields({ proxy }: { proxy: string }): ReactElement {
  const { url, listensAt = url } = installation();
  const { hostname, port } = new URL(listensAt);
  const host = ["0.0.0.0", "[::]"].includes(hostname) ? "127.0.0.1" : hostname;
  return (
    <>
      <Field name="hosts" label="Host names" hint="Separated by commas." className="col-span-full">
        <Input {...CODE} required placeholder="example.com, www.example.com" />
      </Field>
      <Field
        name="upstream"
        label="Your site's address"
        hint={`Where ${proxy} sends the requests that pass.`}
      >
        <Input {...CODE} required defaultValue="127.0.0.1:8080" />
      </Field>
      <Field
        name="doorward"
        label="Doorward's address"
        hint={`Its own port as ${proxy} reaches it, with no proxy between.`}
      >
        <Input {...CODE} required defaultValue={`${host}:${port || 80}`} />
      </Field>
    </>
  );
}

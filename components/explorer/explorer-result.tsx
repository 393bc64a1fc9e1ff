import { ChevronRight, ScanSearch } from "lucide-react";
import type { ReactElement } from "react";
import { RoleBadges } from "@/components/access/role-badges";
import { Alert } from "@/components/ui/alert";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import type { Exploration } from "@/lib/identity/explorer/explore";
import type { Remedy } from "@/lib/identity/explorer/remedies";

export function ExplorerResult({ result }: { result: Exploration | undefined }): ReactElement {
  if (!result) {
    return (
      <Card>
        <EmptyState
          icon={<ScanSearch />}
          title="Why can't they?"
          description="Choose a user and a site to see what they may do there, and the reason for each answer."
        />
      </Card>
    );
  }
  const { user, siteId, roles, hookSkipped, groups } = result;
  const rules = groups.flatMap((group) => group.rules);
  return (
    <>
      <p className="flex flex-wrap items-center gap-x-3 gap-y-1 wrap-anywhere">
        <span>
          <span className="font-medium">{user.label}</span> passes{" "}
          {rules.filter(({ allowed }) => allowed).length} of {rules.length} rules on{" "}
          <span className="font-medium">{siteId}</span>.
        </span>
        <RoleBadges grants={roles} />
      </p>
      {user.status === "deactivated" && (
        <Alert tone="warning">This user is deactivated, so every rule sees them as signed out.</Alert>
      )}
      {user.status === "invited" && (
        <Alert>This user has not used their invitation yet, so they cannot sign in.</Alert>
      )}
      {hookSkipped && (
        <Alert>
          This deployment has an authorize hook, which can refuse them or change their roles. It was not
          asked.
        </Alert>
      )}
      <div className="gap-4 xl:columns-2">
        {groups.map(({ title, note, rules }) => (
          <Card key={title} title={title} description={note} flush className="mb-4 break-inside-avoid">
            <div className="divide-y">
              {rules.map((answer) => (
                <Answer key={answer.rule} {...answer} />
              ))}
            </div>
          </Card>
        ))}
      </div>
    </>
  );
}

const AND = new Intl.ListFormat("en");

function remedyText({ missing, everywhere, roles, moreRoles }: Remedy): string {
  const them = missing.length === 1 ? "it" : "them";
  const holders = `${roles.length === 1 ? "The role" : "The roles"} ${AND.format(moreRoles ? [...roles, "others"] : roles)}`;
  const where = everywhere ? " on every site" : "";
  const named = missing.length > 4 ? [...missing.slice(0, 3), `${missing.length - 3} more`] : missing;
  return `${everywhere ? "Needs" : "Missing"} ${AND.format(named)}${where}. ${holders} ${roles.length === 1 ? "has" : "have"} ${them}.`;
}

function Answer({
  rule,
  allowed,
  message,
  text,
  remedy,
}: Exploration["groups"][number]["rules"][number]): ReactElement {
  return (
    <details className="group">
      <summary className="flex cursor-pointer list-none items-start gap-2 px-4 py-2 hover:bg-subtle/50 focus-visible:-outline-offset-2">
        <ChevronRight className="mt-0.5 size-4 shrink-0 text-muted group-open:rotate-90" aria-hidden />
        <span className="min-w-0 flex-1 wrap-anywhere">
          <span className="font-mono text-[0.93em]">{rule}</span>
          {!allowed && (
            <span className="block text-xs text-muted">{remedy ? remedyText(remedy) : message}</span>
          )}
        </span>
        <Badge tone={allowed ? "success" : "danger"}>{allowed ? "Allowed" : "Denied"}</Badge>
      </summary>
      <pre className="mx-4 mb-3 rounded-md border bg-canvas px-3 py-2 text-xs/5 wrap-anywhere whitespace-pre-wrap">
        {text}
      </pre>
    </details>
  );
}

import { Users } from "lucide-react";
import Link from "next/link";
import type { ReactElement } from "react";
import { RoleBadges } from "@/components/access/role-badges";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Pager } from "@/components/ui/pager";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import { withQuery } from "@/components/ui/with-query";
import { type Person, visibleGrants } from "@/lib/identity/users/people";
import type { Auth } from "@/policies";
import { UserStatus } from "./user-status";

interface UserTableProps {
  auth: Auth;
  people: Person[];
  nextCursor: string | null;
  query: { q?: string | undefined; site?: string | undefined; cursor?: string | undefined };
}

export function UserTable({
  auth,
  people,
  nextCursor,
  query: { cursor, ...query },
}: UserTableProps): ReactElement {
  if (people.length === 0) {
    return (
      <Card>
        <EmptyState
          icon={<Users />}
          title="No user found"
          description="Search for something else, or invite them."
        />
      </Card>
    );
  }
  return (
    <Card flush>
      <Table label="Users">
        <TableHead>
          <HeaderCell>User</HeaderCell>
          <HeaderCell hideBelow="sm">Roles</HeaderCell>
          <HeaderCell>Status</HeaderCell>
          <HeaderCell hideBelow="md">Last sign-in</HeaderCell>
        </TableHead>
        <TableBody>
          {people.map((person) => (
            <Row key={person.id}>
              <Cell className="wrap-anywhere">
                <Link
                  href={withQuery(`/users/${person.id}`, { site: query.site })}
                  prefetch={false}
                  className="rounded-sm font-medium hover:underline"
                >
                  {person.label}
                </Link>
                {person.id === auth.context.subject?.id && <span className="text-muted"> (you)</span>}
              </Cell>
              <Cell hideBelow="sm">
                <RoleBadges {...visibleGrants(auth, person)} />
              </Cell>
              <Cell>
                <UserStatus status={person.status} />
              </Cell>
              <Cell hideBelow="md" className="text-muted">
                {person.lastSignInAt ? <RelativeTime date={person.lastSignInAt} /> : "Never"}
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
      <Pager
        firstHref={cursor && withQuery("/users", query)}
        nextHref={nextCursor && withQuery("/users", { ...query, cursor: nextCursor })}
      />
    </Card>
  );
}

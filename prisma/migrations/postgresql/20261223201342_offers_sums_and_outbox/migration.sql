-- DropIndex
DROP INDEX "SpamReport_importId_siteId_createdAt_idx";

-- DropIndex
DROP INDEX "OutboxMail_sentAt_dueAt_idx";

-- AlterTable
ALTER TABLE "OutboxMail" ADD COLUMN     "heldUpTo" INTEGER,
ADD COLUMN     "refused" INTEGER;

-- CreateTable
CREATE TABLE "RoleOffer" (
    "id" SERIAL NOT NULL,
    "userId" TEXT NOT NULL,
    "roleName" TEXT NOT NULL,
    "siteId" TEXT,
    "offeredBy" TEXT NOT NULL,
    "issuedBy" TEXT,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RoleOffer_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ActiveSum" (
    "siteId" TEXT NOT NULL,
    "importId" INTEGER NOT NULL,
    "reports" INTEGER NOT NULL,

    CONSTRAINT "ActiveSum_pkey" PRIMARY KEY ("siteId","importId")
);

-- CreateTable
CREATE TABLE "HourSum" (
    "siteId" TEXT NOT NULL,
    "hour" INTEGER NOT NULL,
    "watch" TEXT NOT NULL,
    "reports" INTEGER NOT NULL,

    CONSTRAINT "HourSum_pkey" PRIMARY KEY ("siteId","hour","watch")
);

-- CreateTable
CREATE TABLE "NetworkSum" (
    "siteId" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "network" TEXT NOT NULL,
    "reports" INTEGER NOT NULL,

    CONSTRAINT "NetworkSum_pkey" PRIMARY KEY ("siteId","period","network")
);

-- CreateTable
CREATE TABLE "SumPeriod" (
    "name" TEXT NOT NULL,
    "start" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "SumPeriod_pkey" PRIMARY KEY ("name")
);

-- CreateIndex
CREATE INDEX "RoleOffer_userId_id_idx" ON "RoleOffer"("userId", "id");

-- CreateIndex
CREATE INDEX "NetworkSum_siteId_period_reports_network_idx" ON "NetworkSum"("siteId", "period", "reports", "network");

-- CreateIndex
CREATE INDEX "Grant_siteId_userId_idx" ON "Grant"("siteId", "userId");

-- CreateIndex
CREATE INDEX "SpamReport_siteId_status_rangeKey_id_idx" ON "SpamReport"("siteId", "status", "rangeKey", "id");

-- CreateIndex
CREATE INDEX "SpamReport_siteId_counter_id_idx" ON "SpamReport"("siteId", "counter", "id");

-- CreateIndex
CREATE INDEX "SpamReport_importId_createdAt_idx" ON "SpamReport"("importId", "createdAt");

-- CreateIndex
CREATE INDEX "SpamReport_endedAt_idx" ON "SpamReport"("endedAt");

-- CreateIndex
CREATE INDEX "AllowRule_siteId_id_idx" ON "AllowRule"("siteId", "id");

-- CreateIndex
CREATE INDEX "ImportBatch_siteId_id_idx" ON "ImportBatch"("siteId", "id");

-- CreateIndex
CREATE INDEX "ImportBatch_status_idx" ON "ImportBatch"("status");

-- CreateIndex
CREATE INDEX "OutboxMail_sentAt_recipient_id_idx" ON "OutboxMail"("sentAt", "recipient", "id");

-- CreateIndex
CREATE INDEX "OutboxMail_refused_idx" ON "OutboxMail"("refused");

-- AddForeignKey
ALTER TABLE "RoleOffer" ADD CONSTRAINT "RoleOffer_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RoleOffer" ADD CONSTRAINT "RoleOffer_roleName_fkey" FOREIGN KEY ("roleName") REFERENCES "Role"("name") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RoleOffer" ADD CONSTRAINT "RoleOffer_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The sums of the reports that are already there
INSERT INTO "SumPeriod" ("name", "start") VALUES
    ('24h', (now() AT TIME ZONE 'UTC') - interval '1 days'),
    ('7d', (now() AT TIME ZONE 'UTC') - interval '7 days'),
    ('30d', (now() AT TIME ZONE 'UTC') - interval '30 days');

INSERT INTO "ActiveSum" ("siteId", "importId", "reports")
SELECT "siteId", coalesce("importId", 0), count(*) FROM "SpamReport" WHERE "status" = 'active' GROUP BY 1, 2;

INSERT INTO "HourSum" ("siteId", "hour", "watch", "reports")
SELECT "siteId", floor(extract(epoch FROM "createdAt") / 3600)::int, "watch", count(*) FROM "SpamReport" WHERE "importId" IS NULL GROUP BY 1, 2, 3;

INSERT INTO "NetworkSum" ("siteId", "period", "network", "reports")
SELECT "siteId", "name", "maskedIp", count(*) FROM "SumPeriod" JOIN "SpamReport" ON "createdAt" >= "start"
WHERE "importId" IS NULL GROUP BY 1, 2, 3;

-- Triggers keep the sums right, whoever writes a report. They run once for a statement, however many rows it has.
CREATE FUNCTION "SpamReport_sum_insert"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    WITH "changed" AS (
        SELECT "siteId", "importId", "status", "createdAt", "watch", "maskedIp", 1 AS "step" FROM "added"
    ), "active" AS (
        INSERT INTO "ActiveSum" AS "kept" ("siteId", "importId", "reports")
        SELECT "siteId", coalesce("importId", 0), sum("step") FROM "changed"
        WHERE "status" = 'active' GROUP BY 1, 2 HAVING sum("step") <> 0
        ON CONFLICT ("siteId", "importId") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports"
    ), "hours" AS (
        INSERT INTO "HourSum" AS "kept" ("siteId", "hour", "watch", "reports")
        SELECT "siteId", floor(extract(epoch FROM "createdAt") / 3600)::int, "watch", sum("step") FROM "changed"
        WHERE "importId" IS NULL GROUP BY 1, 2, 3 HAVING sum("step") <> 0
        ON CONFLICT ("siteId", "hour", "watch") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports"
    )
    INSERT INTO "NetworkSum" AS "kept" ("siteId", "period", "network", "reports")
    SELECT "siteId", "name", "maskedIp", sum("step") FROM "changed" JOIN "SumPeriod" ON "createdAt" >= "start"
    WHERE "importId" IS NULL GROUP BY 1, 2, 3 HAVING sum("step") <> 0
    ON CONFLICT ("siteId", "period", "network") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports";
    RETURN NULL;
END $$;

CREATE TRIGGER "SpamReport_sum_insert" AFTER INSERT ON "SpamReport" REFERENCING NEW TABLE AS "added"
FOR EACH STATEMENT EXECUTE FUNCTION "SpamReport_sum_insert"();

CREATE FUNCTION "SpamReport_sum_delete"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    WITH "changed" AS (
        SELECT "siteId", "importId", "status", "createdAt", "watch", "maskedIp", -1 AS "step" FROM "removed"
    ), "active" AS (
        INSERT INTO "ActiveSum" AS "kept" ("siteId", "importId", "reports")
        SELECT "siteId", coalesce("importId", 0), sum("step") FROM "changed"
        WHERE "status" = 'active' GROUP BY 1, 2 HAVING sum("step") <> 0
        ON CONFLICT ("siteId", "importId") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports"
    ), "hours" AS (
        INSERT INTO "HourSum" AS "kept" ("siteId", "hour", "watch", "reports")
        SELECT "siteId", floor(extract(epoch FROM "createdAt") / 3600)::int, "watch", sum("step") FROM "changed"
        WHERE "importId" IS NULL GROUP BY 1, 2, 3 HAVING sum("step") <> 0
        ON CONFLICT ("siteId", "hour", "watch") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports"
    )
    INSERT INTO "NetworkSum" AS "kept" ("siteId", "period", "network", "reports")
    SELECT "siteId", "name", "maskedIp", sum("step") FROM "changed" JOIN "SumPeriod" ON "createdAt" >= "start"
    WHERE "importId" IS NULL GROUP BY 1, 2, 3 HAVING sum("step") <> 0
    ON CONFLICT ("siteId", "period", "network") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports";
    RETURN NULL;
END $$;

CREATE TRIGGER "SpamReport_sum_delete" AFTER DELETE ON "SpamReport" REFERENCING OLD TABLE AS "removed"
FOR EACH STATEMENT EXECUTE FUNCTION "SpamReport_sum_delete"();

CREATE FUNCTION "SpamReport_sum_update"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    WITH "changed" AS (
        SELECT "siteId", "importId", "status", "createdAt", "watch", "maskedIp", 1 AS "step" FROM "added"
        UNION ALL SELECT "siteId", "importId", "status", "createdAt", "watch", "maskedIp", -1 AS "step" FROM "removed"
    ), "active" AS (
        INSERT INTO "ActiveSum" AS "kept" ("siteId", "importId", "reports")
        SELECT "siteId", coalesce("importId", 0), sum("step") FROM "changed"
        WHERE "status" = 'active' GROUP BY 1, 2 HAVING sum("step") <> 0
        ON CONFLICT ("siteId", "importId") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports"
    ), "hours" AS (
        INSERT INTO "HourSum" AS "kept" ("siteId", "hour", "watch", "reports")
        SELECT "siteId", floor(extract(epoch FROM "createdAt") / 3600)::int, "watch", sum("step") FROM "changed"
        WHERE "importId" IS NULL GROUP BY 1, 2, 3 HAVING sum("step") <> 0
        ON CONFLICT ("siteId", "hour", "watch") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports"
    )
    INSERT INTO "NetworkSum" AS "kept" ("siteId", "period", "network", "reports")
    SELECT "siteId", "name", "maskedIp", sum("step") FROM "changed" JOIN "SumPeriod" ON "createdAt" >= "start"
    WHERE "importId" IS NULL GROUP BY 1, 2, 3 HAVING sum("step") <> 0
    ON CONFLICT ("siteId", "period", "network") DO UPDATE SET "reports" = "kept"."reports" + excluded."reports";
    RETURN NULL;
END $$;

CREATE TRIGGER "SpamReport_sum_update" AFTER UPDATE ON "SpamReport" REFERENCING OLD TABLE AS "removed" NEW TABLE AS "added"
FOR EACH STATEMENT EXECUTE FUNCTION "SpamReport_sum_update"();

-- DropIndex
DROP INDEX "SpamReport_importId_siteId_createdAt_idx";

-- DropIndex
DROP INDEX "OutboxMail_sentAt_dueAt_idx";

-- AlterTable
ALTER TABLE "OutboxMail" ADD COLUMN "heldUpTo" INTEGER;
ALTER TABLE "OutboxMail" ADD COLUMN "refused" INTEGER;

-- CreateTable
CREATE TABLE "RoleOffer" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "userId" TEXT NOT NULL,
    "roleName" TEXT NOT NULL,
    "siteId" TEXT,
    "offeredBy" TEXT NOT NULL,
    "issuedBy" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "RoleOffer_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "RoleOffer_roleName_fkey" FOREIGN KEY ("roleName") REFERENCES "Role" ("name") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "RoleOffer_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ActiveSum" (
    "siteId" TEXT NOT NULL,
    "importId" INTEGER NOT NULL,
    "reports" INTEGER NOT NULL,

    PRIMARY KEY ("siteId", "importId")
);

-- CreateTable
CREATE TABLE "HourSum" (
    "siteId" TEXT NOT NULL,
    "hour" INTEGER NOT NULL,
    "watch" TEXT NOT NULL,
    "reports" INTEGER NOT NULL,

    PRIMARY KEY ("siteId", "hour", "watch")
);

-- CreateTable
CREATE TABLE "NetworkSum" (
    "siteId" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "network" TEXT NOT NULL,
    "reports" INTEGER NOT NULL,

    PRIMARY KEY ("siteId", "period", "network")
);

-- CreateTable
CREATE TABLE "SumPeriod" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "start" DATETIME NOT NULL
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

-- The sums of the reports that are already there
INSERT INTO "SumPeriod" ("name", "start") VALUES
    ('24h', unixepoch('now', '-1 days') * 1000),
    ('7d', unixepoch('now', '-7 days') * 1000),
    ('30d', unixepoch('now', '-30 days') * 1000);

INSERT INTO "ActiveSum" ("siteId", "importId", "reports")
SELECT "siteId", coalesce("importId", 0), count(*) FROM "SpamReport" WHERE "status" = 'active' GROUP BY 1, 2;

INSERT INTO "HourSum" ("siteId", "hour", "watch", "reports")
SELECT "siteId", CAST("createdAt" / 3600000 AS INTEGER), "watch", count(*) FROM "SpamReport" WHERE "importId" IS NULL GROUP BY 1, 2, 3;

INSERT INTO "NetworkSum" ("siteId", "period", "network", "reports")
SELECT "siteId", "name", "maskedIp", count(*) FROM "SumPeriod" JOIN "SpamReport" ON "createdAt" >= "start"
WHERE "importId" IS NULL GROUP BY 1, 2, 3;

-- Triggers keep the sums right, whoever writes a report
CREATE TRIGGER "SpamReport_active_insert" AFTER INSERT ON "SpamReport" BEGIN
    INSERT INTO "ActiveSum" ("siteId", "importId", "reports")
    SELECT new."siteId", coalesce(new."importId", 0), 1 WHERE new."status" = 'active'
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
END;

CREATE TRIGGER "SpamReport_active_delete" AFTER DELETE ON "SpamReport" BEGIN
    INSERT INTO "ActiveSum" ("siteId", "importId", "reports")
    SELECT old."siteId", coalesce(old."importId", 0), -1 WHERE old."status" = 'active'
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
END;

CREATE TRIGGER "SpamReport_active_update" AFTER UPDATE OF "siteId", "importId", "status" ON "SpamReport" BEGIN
    INSERT INTO "ActiveSum" ("siteId", "importId", "reports")
    SELECT old."siteId", coalesce(old."importId", 0), -1 WHERE old."status" = 'active'
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
    INSERT INTO "ActiveSum" ("siteId", "importId", "reports")
    SELECT new."siteId", coalesce(new."importId", 0), 1 WHERE new."status" = 'active'
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
END;

CREATE TRIGGER "SpamReport_filed_insert" AFTER INSERT ON "SpamReport" WHEN new."importId" IS NULL BEGIN
    INSERT INTO "HourSum" ("siteId", "hour", "watch", "reports")
    SELECT new."siteId", CAST(new."createdAt" / 3600000 AS INTEGER), new."watch", 1 WHERE new."importId" IS NULL
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
    INSERT INTO "NetworkSum" ("siteId", "period", "network", "reports")
    SELECT new."siteId", "name", new."maskedIp", 1 FROM "SumPeriod" WHERE new."importId" IS NULL AND new."createdAt" >= "start"
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
END;

CREATE TRIGGER "SpamReport_filed_delete" AFTER DELETE ON "SpamReport" WHEN old."importId" IS NULL BEGIN
    INSERT INTO "HourSum" ("siteId", "hour", "watch", "reports")
    SELECT old."siteId", CAST(old."createdAt" / 3600000 AS INTEGER), old."watch", -1 WHERE old."importId" IS NULL
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
    INSERT INTO "NetworkSum" ("siteId", "period", "network", "reports")
    SELECT old."siteId", "name", old."maskedIp", -1 FROM "SumPeriod" WHERE old."importId" IS NULL AND old."createdAt" >= "start"
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
END;

CREATE TRIGGER "SpamReport_filed_update" AFTER UPDATE OF "siteId", "importId", "createdAt", "watch", "maskedIp" ON "SpamReport" BEGIN
    INSERT INTO "HourSum" ("siteId", "hour", "watch", "reports")
    SELECT old."siteId", CAST(old."createdAt" / 3600000 AS INTEGER), old."watch", -1 WHERE old."importId" IS NULL
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
    INSERT INTO "NetworkSum" ("siteId", "period", "network", "reports")
    SELECT old."siteId", "name", old."maskedIp", -1 FROM "SumPeriod" WHERE old."importId" IS NULL AND old."createdAt" >= "start"
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
    INSERT INTO "HourSum" ("siteId", "hour", "watch", "reports")
    SELECT new."siteId", CAST(new."createdAt" / 3600000 AS INTEGER), new."watch", 1 WHERE new."importId" IS NULL
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
    INSERT INTO "NetworkSum" ("siteId", "period", "network", "reports")
    SELECT new."siteId", "name", new."maskedIp", 1 FROM "SumPeriod" WHERE new."importId" IS NULL AND new."createdAt" >= "start"
    ON CONFLICT DO UPDATE SET "reports" = "reports" + excluded."reports";
END;

-- AlterTable
ALTER TABLE "SpamReport" ADD COLUMN "asn" TEXT;
ALTER TABLE "SpamReport" ADD COLUMN "country" TEXT;

-- CreateTable
CREATE TABLE "AttemptEvent" (
    "key" TEXT NOT NULL,
    "at" BIGINT NOT NULL,
    "nonce" INTEGER NOT NULL,
    "expiresAt" BIGINT NOT NULL,
    "event" TEXT NOT NULL,

    PRIMARY KEY ("key", "at", "nonce")
);

-- CreateTable
CREATE TABLE "EventBatch" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "status" TEXT NOT NULL,
    "progress" JSONB NOT NULL,
    "startedAt" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "ReportEvidence" (
    "reportId" INTEGER NOT NULL PRIMARY KEY,
    "events" TEXT NOT NULL,
    CONSTRAINT "ReportEvidence_reportId_fkey" FOREIGN KEY ("reportId") REFERENCES "SpamReport" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- AlterTable
ALTER TABLE "Watch" ADD COLUMN "selector" TEXT;
ALTER TABLE "Watch" ADD COLUMN "distinct" TEXT;
ALTER TABLE "Watch" ADD COLUMN "spareCrawlers" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Attempt" ADD COLUMN "count" INTEGER NOT NULL DEFAULT 1;
ALTER TABLE "Attempt" ADD COLUMN "value" TEXT;

-- CreateIndex
CREATE INDEX "AttemptEvent_expiresAt_idx" ON "AttemptEvent"("expiresAt");

-- CreateIndex
CREATE INDEX "EventBatch_startedAt_idx" ON "EventBatch"("startedAt");

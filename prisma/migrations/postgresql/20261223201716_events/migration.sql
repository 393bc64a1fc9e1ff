-- AlterTable
ALTER TABLE "Watch" ADD COLUMN     "distinct" TEXT,
ADD COLUMN     "selector" TEXT,
ADD COLUMN     "spareCrawlers" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Attempt" ADD COLUMN     "count" INTEGER NOT NULL DEFAULT 1,
ADD COLUMN     "value" TEXT;

-- AlterTable
ALTER TABLE "SpamReport" ADD COLUMN     "asn" TEXT,
ADD COLUMN     "country" TEXT;

-- CreateTable
CREATE TABLE "AttemptEvent" (
    "key" TEXT NOT NULL,
    "at" BIGINT NOT NULL,
    "nonce" INTEGER NOT NULL,
    "expiresAt" BIGINT NOT NULL,
    "event" TEXT NOT NULL,

    CONSTRAINT "AttemptEvent_pkey" PRIMARY KEY ("key","at","nonce")
);

-- CreateTable
CREATE TABLE "EventBatch" (
    "id" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "progress" JSONB NOT NULL,
    "startedAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "EventBatch_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ReportEvidence" (
    "reportId" INTEGER NOT NULL,
    "events" TEXT NOT NULL,

    CONSTRAINT "ReportEvidence_pkey" PRIMARY KEY ("reportId")
);

-- CreateIndex
CREATE INDEX "AttemptEvent_expiresAt_idx" ON "AttemptEvent"("expiresAt");

-- CreateIndex
CREATE INDEX "EventBatch_startedAt_idx" ON "EventBatch"("startedAt");

-- AddForeignKey
ALTER TABLE "ReportEvidence" ADD CONSTRAINT "ReportEvidence_reportId_fkey" FOREIGN KEY ("reportId") REFERENCES "SpamReport"("id") ON DELETE CASCADE ON UPDATE CASCADE;

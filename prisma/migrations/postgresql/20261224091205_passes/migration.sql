-- AlterTable
ALTER TABLE "Appeal" ADD COLUMN     "rangeKey" TEXT;

-- CreateTable
CREATE TABLE "Pass" (
    "id" SERIAL NOT NULL,
    "siteId" TEXT NOT NULL,
    "ip" TEXT NOT NULL,
    "rangeKey" TEXT NOT NULL,
    "reportId" INTEGER,
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Pass_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Pass_siteId_rangeKey_idx" ON "Pass"("siteId", "rangeKey");

-- CreateIndex
CREATE UNIQUE INDEX "Pass_reportId_rangeKey_key" ON "Pass"("reportId", "rangeKey");

-- CreateIndex
CREATE INDEX "Appeal_status_reportId_idx" ON "Appeal"("status", "reportId");

-- CreateIndex
CREATE INDEX "Appeal_rangeKey_idx" ON "Appeal"("rangeKey");

-- AddForeignKey
ALTER TABLE "Pass" ADD CONSTRAINT "Pass_siteId_fkey" FOREIGN KEY ("siteId") REFERENCES "Site"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Pass" ADD CONSTRAINT "Pass_reportId_fkey" FOREIGN KEY ("reportId") REFERENCES "SpamReport"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- CreateIndex
CREATE INDEX "SpamReport_abuserId_id_idx" ON "SpamReport"("abuserId", "id");

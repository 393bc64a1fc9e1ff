-- AlterTable
ALTER TABLE "Follower" ADD COLUMN     "callerId" TEXT,
ADD COLUMN     "visitor" TEXT;

-- AlterTable
ALTER TABLE "Enforcer" ADD COLUMN     "callerId" TEXT;

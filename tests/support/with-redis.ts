import { redisServer, startRedis } from "./redis";

export default async function setup() {
  if (!redisServer) return undefined;
  const server = await startRedis();
  process.env.TEST_REDIS_URL = server.url;
  return async () => void (await server.stop());
}

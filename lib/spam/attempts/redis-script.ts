import { EVENTS_KEPT } from "@/lib/events";
import { TIMES_KEPT } from "./store";

/**
 * KEYS: for each count, its attempts and its last events, both sorted sets scored by time.
 * ARGV: the mode and a tag that sorts by call, then for each count its limit, window, now, at, value and event.
 */
export const SCRIPT = `
local mode, answers = ARGV[1], {}
-- Redis holds a script to maxmemory only at its first write, and only if that could add data. This one adds none.
if mode == "record" then redis.call("ZADD", KEYS[1], "XX", 0, "") end

local function record(key, events, held, limit, window, at, value, event, tag)
  if value ~= "" and redis.call("ZSCORE", key, value) then return math.min(held, limit) end
  if held >= limit then return false end
  redis.call("ZADD", key, at, value ~= "" and value or tag)
  redis.call("PEXPIRE", key, window + 1000)
  if event ~= "" then
    redis.call("ZADD", events, at, tag .. event)
    redis.call("ZREMRANGEBYRANK", events, 0, -${EVENTS_KEPT + 1})
    redis.call("PEXPIRE", events, window + 1000)
  end
  return held + 1
end

for i = 1, #KEYS / 2 do
  local key, events = KEYS[i * 2 - 1], KEYS[i * 2]
  local limit, window, now, at, value, event = unpack(ARGV, i * 6 - 3, i * 6 + 2)
  if mode == "take" then
    answers[i] = redis.call("ZRANGE", events, 0, -1)
    redis.call("UNLINK", events)
  else
    redis.call("ZREMRANGEBYSCORE", key, "-inf", string.format("(%d", now - window))
    local held = redis.call("ZCARD", key)
    answers[i] = false
    if mode == "record" then
      answers[i] = record(key, events, held, tonumber(limit), window, at, value, event, ARGV[2] .. (1000 + i))
    elseif held >= tonumber(limit) then
      answers[i] = redis.call("ZRANGE", key, -${TIMES_KEPT}, -1, "WITHSCORES")
      redis.call("UNLINK", key)
    end
  end
end
return answers`;

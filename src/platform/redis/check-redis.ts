import { connectionAdvice, connectionProblem } from "../connection-error.js";
import { type Finding, failed, ok } from "../finding.js";
import type { RedisClient } from "./clients.js";
import { CHANNEL } from "./wakeups.js";

const ACL =
  "~tenantry:* &tenantry:* +@connection +info +eval +evalsha +multi +exec +get +set +del +incrby +pttl +expire +publish +subscribe";

// This script tries the rate limiter's commands on a key that does not exist, so nothing is written. INCRBY would
// create the key, so the script only asks whether the ACL allows it.
const COUNTING = `redis.call('set', KEYS[1], 0, 'XX') redis.call('pttl', KEYS[1]) redis.call('expire', KEYS[1], 1)
if redis.acl_check_cmd and not redis.acl_check_cmd('incrby', KEYS[1], 1) then return redis.error_reply('NOPERM') end
return redis.sha1hex(ARGV[1])`;

// Redis's own error text is never shown, because for an unknown command it quotes the arguments, which may include a
// password.
const REPLIES: [RegExp, cause: string, advice: string][] = [
  [/WRONGPASS|NOAUTH|invalid password|AUTH/, "it refused the login", "Check the user and password in REDIS_URL."],
  [/NOPERM|ACL|can't (run|access)/, "its ACL denies Lua scripts, commands or channels", `Give the user: ${ACL}`],
  [/READONLY|read.only/i, "it is a read-only replica", "Point REDIS_URL at the primary, or use redis+sentinel://."],
  [/MOVED/, "it is a node of a cluster", "Use redis+cluster:// in REDIS_URL."],
  [/cluster support disabled/, "it is no cluster", "Use redis:// in REDIS_URL."],
  [/unknown command .sentinel/i, "it is no sentinel", "Use redis://, or the sentinels' port, in REDIS_URL."],
  [/DB index/, "it has no database of that number", "Correct the path of REDIS_URL."],
  [/OOM|MISCONF/, "it refuses writes, for lack of memory or disk", "Look at its log."],
  [/DENIED/, "it is in protected mode", "Give it a password."],
  [/unknown command/i, "it lacks a command that Tenantry needs", "Turn on Lua scripts and pub/sub there."],
  [/sentinels are unreachable/i, "no sentinel names that master", "Check the hosts and the name in REDIS_URL."],
  [/slots cache|startup nodes/i, "no node describes a cluster", "Check the hosts and the password in REDIS_URL."],
];

/** The cause of an error from Redis, and what to change. */
export function explainRedisFailure(error: unknown): string {
  const cause = (error as { lastNodeError?: unknown } | undefined)?.lastNodeError ?? error;
  const message = cause instanceof Error ? cause.message : "";
  const reply = REPLIES.find(([pattern]) => pattern.test(message));
  if (reply) return `Cannot use Redis (${reply[1]}). ${reply[2]}`;
  const problem = connectionProblem(cause) ?? { kind: "network", words: "it does not answer like Redis" };
  const scheme = problem.kind === "network" ? " Its scheme must be rediss:// for TLS, and redis:// without." : "";
  return `Cannot use Redis (${problem.words}). ${connectionAdvice(problem, "REDIS_URL")}${scheme}`;
}

/**
 * Checks that the connected clients may run scripts and use pub/sub, which a ping does not show. Nothing is written.
 */
export async function checkRedisRights(commands: RedisClient, subscriber: RedisClient): Promise<Finding> {
  try {
    const script = [1, "tenantry:probe", COUNTING] as const;
    // The counters send their script once, and its hash from then on.
    await commands.evalsha(String(await commands.eval(COUNTING, ...script)), ...script);
    // These keys fall in different slots, which exposes a cluster that was configured as a single node.
    await Promise.all([..."abcd"].map((key) => commands.pttl(`tenantry:probe:{${key}}`)));
    await Promise.all([commands.publish(CHANNEL, "probe"), subscriber.subscribe(CHANNEL)]);
    return ok("Redis", "It answers, runs scripts and passes on wake-ups.");
  } catch (error) {
    return failed("Redis", explainRedisFailure(error));
  }
}

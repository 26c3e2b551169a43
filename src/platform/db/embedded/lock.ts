// Node has no flock. The lock is a folder that holds its holder's listening socket, under a random name:
// - renaming a folder onto it succeeds only while it is missing or empty, so one contender wins;
// - a dead holder's socket refuses connections, whatever has become of its pid;
// - removing that socket by name can never remove a newer holder's.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdir, mkdtemp, readdir, rename, rm, symlink } from "node:fs/promises";
import { connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { hasCode } from "../../system-error.js";

const LOCK = "lock";
/** The smallest limit on a socket's path is that of macOS: 104 bytes with the final NUL. */
const MAX_SOCKET_PATH_BYTES = 103;

/** Takes the lock and resolves to the function that releases it, or to nothing if it is held. */
export async function takeLock(
  home: string,
  onConnection: (socket: Socket) => void,
): Promise<(() => Promise<void>) | undefined> {
  const name = randomBytes(8).toString("hex");
  const claim = join(home, `${LOCK}-${name}`);
  await mkdir(claim, { mode: 0o700 });
  try {
    const server = createServer({ allowHalfOpen: true }, onConnection);
    await withSocketPath(claim, name, (path) => once(server.listen(path), "listening"));
    await rename(claim, join(home, LOCK));
    return () => rm(join(home, LOCK, name), { force: true });
  } catch (error) {
    await rm(claim, { recursive: true, force: true });
    if (hasCode(error, "ENOTEMPTY", "EEXIST")) return undefined;
    throw error;
  }
}

/** Connects to the live holder of the lock, if there is one. A dead holder's lock is freed. */
export async function connectToLockHolder(home: string): Promise<Socket | undefined> {
  const folder = join(home, LOCK);
  const [name] = await readdir(folder).catch((error: unknown) => {
    if (hasCode(error, "ENOENT")) return [];
    throw error;
  });
  if (name === undefined) return undefined;
  try {
    return await withSocketPath(folder, name, async (path) => {
      const socket = connect(path);
      await once(socket, "connect");
      return socket.on("error", () => socket.destroy());
    });
  } catch (error) {
    if (!hasCode(error, "ECONNREFUSED", "ECONNRESET", "ENOENT", "ENOTSOCK")) throw error;
    await rm(join(folder, name), { force: true });
    return undefined;
  }
}

/** Reaches a socket in a deep folder through a short-lived link. */
async function withSocketPath<T>(folder: string, name: string, use: (path: string) => Promise<T>): Promise<T> {
  const path = join(folder, name);
  if (Buffer.byteLength(path) <= MAX_SOCKET_PATH_BYTES) return use(path);
  const shortcut = await mkdtemp("/tmp/tenantry-");
  try {
    await symlink(folder, join(shortcut, LOCK));
    return await use(join(shortcut, LOCK, name));
  } finally {
    await rm(shortcut, { recursive: true, force: true });
  }
}

import { link, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { StartupError } from "../config/startup-error.js";
import { systemErrorInWords } from "../system-error.js";
import { randomToken } from "./random.js";

function secretKeyPath(dataDir: string): string {
  return join(dataDir, "secret-key");
}

function unusable(dataDir: string, error: unknown): StartupError {
  return new StartupError(
    `Cannot use ${secretKeyPath(dataDir)} (${systemErrorInWords(error)}). Run as its owner, or set TENANTRY_SECRET_KEY.`,
  );
}

/** Reads the secret key that was generated in the data folder. Returns undefined if there is none yet. */
export async function readSecretKey(dataDir: string): Promise<string | undefined> {
  try {
    return (await readFile(secretKeyPath(dataDir), "utf8")).trim();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw unusable(dataDir, error);
  }
}

export async function readOrCreateSecretKey(dataDir: string): Promise<string> {
  const existing = await readSecretKey(dataDir);
  if (existing !== undefined) return existing;
  const path = secretKeyPath(dataDir);
  const draft = `${path}.${randomToken()}`;
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    await writeFile(draft, `${randomToken()}\n`, { mode: 0o600, flush: true });
    // Creating a hard link is atomic, and fails rather than replace an existing key.
    await link(draft, path).finally(() => rm(draft));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw unusable(dataDir, error);
  }
  return (await readFile(path, "utf8")).trim();
}

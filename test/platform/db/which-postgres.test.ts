import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { prepareBinaries, usualFolders } from "../../../src/platform/db/embedded/binaries.js";
import { openEmbeddedPostgres } from "../../../src/platform/db/embedded/open.js";
import { chooseSystemUser } from "../../../src/platform/db/embedded/program.js";
import { withConnection } from "../../support/database.js";

const scratch = mkdtempSync(join(tmpdir(), "tenantry-which-"));
chmodSync(scratch, 0o755);
afterAll(() => rmSync(scratch, { recursive: true }));
let made = 0;

function folder() {
  const path = join(scratch, String(++made));
  mkdirSync(path);
  return path;
}

/** A folder of programs that answer as an installed PostgreSQL does when it is asked about itself. */
function installed(version, { contrib = true, mode = 0o755 } = {}) {
  const bin = folder();
  const script = `#!/bin/sh\necho "postgres (PostgreSQL) ${version} (Some Linux 1.2)"; echo "share_path=${bin}" >&2\n`;
  for (const name of ["postgres", "initdb"]) writeFileSync(join(bin, name), script, { mode });
  mkdirSync(join(bin, "extension"));
  if (contrib) writeFileSync(join(bin, "extension/pg_trgm.control"), "");
  return bin;
}

/** What is chosen for a new data folder, or for one that PostgreSQL `writtenBy` made. */
async function chosen(choice, writtenBy = undefined) {
  const home = folder();
  if (writtenBy) {
    mkdirSync(join(home, "data"));
    writeFileSync(join(home, "data/PG_VERSION"), `${writtenBy}\n`);
  }
  const { description, release } = await prepareBinaries(home, await chooseSystemUser(join(home, "data")), choice);
  await release();
  return description;
}

test("the PATH is searched first, then the conda environment, and never a relative folder", async () => {
  const [onPath, conda] = [installed("16.4"), folder()];
  symlinkSync(installed("18.1"), join(conda, "bin"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const upward = "../".repeat(30) + installed("17.1");
  vi.stubEnv("PATH", [upward, folder(), onPath].join(delimiter));
  vi.stubEnv("CONDA_PREFIX", conda);
  expect((await usualFolders()).slice(0, 2)).toEqual([onPath, join(conda, "bin")]);
});

test("a new data folder takes the first installed PostgreSQL that will do", async () => {
  const unfit = [installed("14.12"), installed("9.6.24"), installed("19beta1"), folder()];
  unfit.push(installed("16.4", { contrib: false }), installed("16.4", { mode: 0o644 }));
  const searched = [...unfit, installed("15.8"), installed("18.1")];
  expect(await chosen({ searched })).toMatch(/^PostgreSQL 15\.8 from \//);
  expect(await chosen({ searched: unfit })).toMatch(/^PostgreSQL 17\.\d+ from the npm package/);
});

test("a data folder keeps its major version, and the error names one that is not to be had", async () => {
  const searched = [installed("18.1"), installed("15.8")];
  expect(await chosen({ searched }, 15)).toMatch(/^PostgreSQL 15\.8 /);
  expect(await chosen({ searched }, 17)).toMatch(/^PostgreSQL 17\.\d+ from the npm package/);
  await expect(chosen({ searched }, 16)).rejects.toThrow(
    /needs PostgreSQL 16, which wrote it, but .* has PostgreSQL 18\.1; .* has PostgreSQL 15\.8\. Install it/,
  );
});

test("TENANTRY_POSTGRES_BIN picks one, and no other is taken in its place", async () => {
  const searched = [installed("15.8")];
  expect(await chosen({ searched, bin: installed("18.1") })).toMatch(/^PostgreSQL 18\.1 /);
  await expect(chosen({ searched, bin: installed("18.1") }, 15)).rejects.toThrow(
    /needs PostgreSQL 15.*has PostgreSQL 18/,
  );
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("TENANTRY_POSTGRES_BIN", folder());
  await expect(openEmbeddedPostgres(folder())).rejects.toThrow(
    /no postgres and initdb .*Correct TENANTRY_POSTGRES_BIN/,
  );
});

test("this machine's choice says what it is, knows Unicode case, and sorts by code point", async () => {
  const dataDir = folder();
  const { url, description, close } = await openEmbeddedPostgres(dataDir, { settings: { fsync: "off" } });
  onTestFinished(close);
  const major = readFileSync(join(dataDir, "postgres/data/PG_VERSION"), "utf8").trim();
  expect(description).toMatch(`PostgreSQL ${major}.`);
  const { rows } = await withConnection(url, (client) => client.query("select lower('ÉЖ'), 'Z' < 'a' as ordered"));
  expect(rows).toEqual([{ lower: "éж", ordered: true }]);
});

// What folders and groups cost: a check through them, a list of what is inherited, and a move.
import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { createClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { PermissionService } from "../../gen/tenantry/v1/permission_service_pb.js";
import { table } from "../../scripts/reference/markdown.js";
import type { Bench } from "../bench.js";
import { CHECK, check, onResource, workload } from "../contenders/checks.js";
import { addServiceKey, type Tenantry } from "../contenders/tenantry.js";
import { below, DataSet, SEATS } from "../data.js";
import { drive, type Workload } from "../load/driver.js";
import { field } from "../load/protobuf.js";
import { type List, timeList } from "../load/time-list.js";
import { median, ratio } from "../measure.js";
import { atLeast, atMost, type Findings, figuresTable, whole } from "../report.js";
import { DEEP_DOCS, DEEP_WORKSPACES, MODEL, NESTED_SEAT, READERS, seedTrees } from "../seed-trees.js";

function throughFolders(tenantry: Tenantry): Workload {
  return workload(tenantry, CHECK, () => {
    const seat = tenantry.data.seat(below(DEEP_WORKSPACES) * SEATS + NESTED_SEAT);
    const edits = below(2) === 0;
    return check(field(1, seat.accountId), seat, edits ? "doc.edit" : "doc.view", !edits, `deep-${below(DEEP_DOCS)}`);
  });
}

export default async function model(bench: Bench): Promise<Findings> {
  const install = await bench.install(new DataSet(100_000));
  const file = join(bench.folder, "model.yaml");
  await writeFile(file, MODEL);
  await promisify(execFile)(process.execPath, [install.cli, "model", "apply", file], { env: install.env });
  const size = bench.options.quick ? 30_000 : 100_000;
  await seedTrees(install.env.DATABASE_URL, install.data, size);
  const tenantry = await bench.serve(install, { TENANTRY_COMMAND_TIMEOUT: "2m" });
  await drive(throughFolders(tenantry), 2);
  const checks = await bench.compare({
    plain: { name: "On a named resource", server: tenantry, workload: onResource(tenantry) },
    deep: { name: "Through 8 folders and 3 groups", server: tenantry, workload: throughFolders(tenantry) },
  });

  const transport = createGrpcTransport({ baseUrl: `http://${tenantry.address}`, idleConnectionTimeoutMs: 1000 });
  const permissions = createClient(PermissionService, transport);
  const asService = { headers: { authorization: `Bearer ${await addServiceKey(install, ["check", "resources"])}` } };
  const { tenantId } = install.data.seat(0);
  const samples = bench.options.quick ? 15 : 51;
  function reachedBy(seat: number, permission: string): List {
    const subject = { kind: { case: "accountId", value: install.data.seat(seat).accountId } } as const;
    return (page) => permissions.listAccessibleResources({ subject, tenantId, permission, ...page }, asService);
  }
  const flat = await timeList(reachedBy(READERS.few, "app.view"), samples);
  const few = await timeList(reachedBy(READERS.few, "doc.view"), samples, Math.min(9, size / 10_000));
  const most = await timeList(reachedBy(READERS.most, "doc.view"), samples);
  const slowest = Math.max(...[few, most].flatMap((one) => [one.firstMs / flat.firstMs, one.lastMs / flat.lastMs]));

  async function move(id: string): Promise<{ ms: number; checksP99Ms: number }> {
    const times: number[] = [];
    const tails: number[] = [];
    for (const parent of bench.options.quick ? ["right"] : ["right", "left", "right"]) {
      const started = performance.now();
      let ended = 0;
      const moved = permissions
        .updateResource({ tenantId, type: "folder", id, parent: { type: "folder", id: parent } }, asService)
        .finally(() => {
          ended = performance.now();
        });
      while (!ended) tails.push((await drive(throughFolders(tenantry), 0.25, 400)).p99Ms);
      await moved;
      times.push(ended - started);
    }
    return { ms: median(times), checksP99Ms: Math.max(...tails) };
  }
  const [small, large] = [await move("small"), await move("large")];

  const [all, tenth] = [whole(size), whole(size / 10)];
  const listRows = Object.entries({
    [`${all} flat, all reached`]: flat,
    [`1% of ${all}`]: few,
    [`90% of ${all}`]: most,
  });
  return {
    title: "Folders and groups",
    targets: [
      atLeast("Through 8 folders and 3 groups ÷ on a named resource", ratio(checks.deep, checks.plain), 0.7),
      atMost("Page of inherited documents ÷ flat page, worst of four", slowest, 3),
      atMost(`Moving ${all} ÷ moving ${tenth}`, large.ms / small.ms, 10),
    ],
    details: [
      figuresTable(checks),
      table(
        ["List", "First page ms", "Last page ms"],
        listRows.map(([name, { firstMs, lastMs }]) => [name, firstMs.toFixed(1), lastMs.toFixed(1)]),
      ),
      table(
        ["Subtree", "Move ms", "Worst p99 ms of checks meanwhile"],
        Object.entries({ [tenth]: small, [all]: large }).map(([name, { ms, checksP99Ms }]) => [
          name,
          ms.toFixed(0),
          checksP99Ms.toFixed(1),
        ]),
      ),
    ],
  };
}

// Writes the reference pages of docs/ from the protos and the source. CI fails if they are out of date.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { EVENT_TYPES } from "../../src/core/events/types.js";
import type { Variable } from "../../src/platform/config/environment.js";
import { VARIABLES } from "../../src/platform/config/settings.js";
import { apiPages, errorsPage } from "./api.js";
import { code, page, table } from "./markdown.js";

function configurationPage(): string {
  const rows = Object.values<Variable<unknown>>(VARIABLES).map(({ name, fallback, description }) => [
    code(name),
    fallback ? code(fallback) : "",
    description,
  ]);
  return page(
    "src/platform/config/",
    "# Configuration",
    "Settings are environment variables. They are checked at start, and every mistake is reported by name. An empty variable " +
      "counts as unset. Give all replicas, and the command line, the same settings.",
    "Every variable can be read from a file: `DATABASE_URL_FILE=/run/secrets/db` stands for `DATABASE_URL`. The file is " +
      "read once, at start. One that is missing, empty, over 1 MiB or at odds with the variable itself stops the start. " +
      "White space around a value is ignored, and so is the `tcp://…` that Kubernetes puts in a `_PORT` variable.",
    "A duration is a whole number with `ms`, `s`, `m`, `h` or `d`. A rate such as `5/1h` is a count per duration. " +
      "A switch is `true` or `false`.",
    table(["Variable", "Default", "Meaning"], rows),
  );
}

function eventTypesPage(): string {
  const rows = Object.entries(EVENT_TYPES).map(([type, meaning]) => [code(type), meaning]);
  return page(
    "src/core/events/types.ts",
    "# Event types",
    "The `type` of an [Event](types.md#event). More may be added. [Events](../events.md) says how to read them.",
    table(["Type", "Meaning"], rows),
  );
}

rmSync("docs/api", { recursive: true, force: true });
mkdirSync("docs/api");
for (const [name, text] of apiPages()) writeFileSync(`docs/api/${name}`, text);
writeFileSync("docs/api/event-types.md", eventTypesPage());
writeFileSync("docs/errors.md", errorsPage());
writeFileSync("docs/configuration.md", configurationPage());

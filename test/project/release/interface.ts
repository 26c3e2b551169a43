// Reads a build's public interface from outside, in the same way for a release and for today's code.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fromJson, toJson } from "@bufbuild/protobuf";
import { runProgram } from "../../support/process.js";

function declaredIn(file) {
  const text = readFileSync(file, "utf8");
  const all = (pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
  return [
    ...all(/^export (?:declare )?(?:type|interface|const|function|class|enum) (\w+)/gm),
    ...all(/^export (?:type )?\{([^}]*)\}/gm).flatMap((list) => list.match(/\w+(?=\s*(,|$))/g) ?? []),
    ...all(/^export \* from "(\..*)\.js"/gm).flatMap((path) => declaredIn(join(dirname(file), `${path}.d.ts`))),
  ];
}

/** The names that the client exports: values, and those that exist only as types. */
export function exportsOf(client, declarationFile) {
  const types = [...new Set(declaredIn(declarationFile))].filter((name) => !(name in client));
  return { values: Object.keys(client).sort(), types: types.sort() };
}

/** Each command's flags as its --help shows them, by command. */
export async function commandsOf(cli, words = []) {
  const { stdout } = await runProgram(process.execPath, [cli, ...words, "--help"]);
  const flags = [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)];
  const commands = {
    [["tenantry", ...words].join(" ")]: flags.map(([, flag, takesValue]) => (takesValue ? `${flag} <value>` : flag)),
  };
  for (const name of stdout.split("\nCommands:\n")[1]?.match(/(?<=^ {2})(?!help\b)[a-z][\w-]*/gm) ?? []) {
    Object.assign(commands, await commandsOf(cli, [...words, name]));
  }
  return commands;
}

/** Each variable's default, from the reference page that is generated from the settings. */
export function variablesOf(project) {
  const rows = readFileSync(join(project, "docs/configuration.md"), "utf8").matchAll(/^\| `([A-Z]\S+)` \|([^|]*)\|/gm);
  return Object.fromEntries([...rows].map(([, name, fallback]) => [name, fallback.replaceAll("`", "").trim()]));
}

/** Calls an RPC as JSON. The answer has its empty fields too; a failure is `{ error: code }`. */
export function jsonCaller(client, httpUrl) {
  const methods = Object.values(client).flatMap((value) => (value?.kind === "service" ? value.methods : []));
  return async (credential, rpc, request = {}) => {
    // ProvisioningService repeats names of other services, so its RPCs are named with it.
    const { name, parent, output } = methods.find(
      ({ name, parent }) => rpc === (parent.name === "ProvisioningService" ? `${parent.name}/${name}` : name),
    );
    const response = await fetch(`${httpUrl}/${parent.typeName}/${name}`, {
      method: "POST",
      headers: { "content-type": "application/json", ...(credential && { authorization: `Bearer ${credential}` }) },
      body: JSON.stringify(request),
    });
    const body = await response.json();
    return response.ok ? toJson(output, fromJson(output, body), { alwaysEmitImplicit: true }) : { error: body.code };
  };
}

import { readFileSync, statSync } from "node:fs";
import { systemErrorInWords } from "../system-error.js";
import { type Kind, secretKey } from "./kinds.js";

export interface Variable<Value> {
  name: string;
  kind: Kind<Value>;
  /** The default, as an operator would write it. */
  fallback: string | undefined;
  /** The text of the variable's row in the configuration reference. */
  description: string;
}

export function variable<Value>(
  name: string,
  kind: Kind<Value>,
  fallback: string,
  description: string,
): Variable<Value> {
  return { name, kind, fallback, description };
}

export function optional<Value>(name: string, kind: Kind<Value>, description: string): Variable<Value | undefined> {
  return { name, kind, fallback: undefined, description };
}

export type Environment = Readonly<Record<string, string | undefined>>;

const LARGEST_FILE_BYTES = 1024 * 1024;

/**
 * Recognises the value that Kubernetes puts in `<SERVICE>_PORT` for each Service of the namespace. A Service named
 * tenantry-grpc would otherwise set TENANTRY_GRPC_PORT.
 */
export function isServiceLink(name: string, text: string): boolean {
  return name.endsWith("_PORT") && /^(tcp|udp|sctp):\/\//.test(text);
}

/** Returns the name of the `_FILE` variable that can supply this variable's value, unless it is itself a file name. */
export function fileVariableOf({ name }: Variable<unknown>): string | undefined {
  return name.endsWith("_FILE") ? undefined : `${name}_FILE`;
}

function readText(path: string): string {
  if (statSync(path).size > LARGEST_FILE_BYTES) throw new Error("it is larger than 1 MiB");
  const bytes = readFileSync(path);
  // Windows PowerShell's `>` writes UTF-16. Both decoders drop a byte order mark.
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

function textOf(variable: Variable<unknown>, environment: Environment, mistakes: string[]): string | undefined {
  const { name } = variable;
  const given = environment[name];
  const fileVariable = fileVariableOf(variable);
  const path = fileVariable && environment[fileVariable];
  if (!path) return given && !isServiceLink(name, given) ? given : undefined;
  // No message repeats the path, which may be the secret itself in the wrong variable.
  try {
    const text = readText(path.trim());
    if (!text.trim()) mistakes.push(`${fileVariable} names an empty file.`);
    else if (given && given.trim() !== text.trim()) mistakes.push(`${name} and ${fileVariable} differ. Set only one.`);
    else return given || text;
  } catch (error) {
    mistakes.push(`${fileVariable} names a file that cannot be read: ${systemErrorInWords(error)}.`);
  }
  return undefined;
}

/**
 * Returns the environment with each of these variables resolved. A value is read from the variable's `_FILE` if that is
 * set, and loses the spaces and line breaks that editors and `echo` add.
 */
export function resolveVariables(
  variables: Variable<unknown>[],
  environment: Environment,
  mistakes: string[],
): Environment {
  const resolved = { ...environment };
  for (const variable of variables) {
    const text = textOf(variable, environment, mistakes);
    // Stored data may be encrypted under a secret key that includes white space, so secret keys are not trimmed.
    resolved[variable.name] = variable.kind === secretKey ? text : text?.trim() || text;
  }
  return resolved;
}

import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { Format } from "../../../gen/tenantry/v1/options_pb.js";
import { readText } from "../../core/calls/formats.js";
import { invalidField } from "../../platform/failure.js";

const FIELD = "The password";
// This is far longer than any valid password, so input that is cut off here still fails the length rule.
const MAX_INPUT_BYTES = 16_384;

/**
 * Reads a new password from the terminal or standard input. As an argument it would show in `ps` and the shell's
 * history.
 */
export function readNewPassword(): Promise<string> {
  return process.stdin.isTTY ? ask() : readPiped();
}

async function readPiped(): Promise<string> {
  let input = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    input = Buffer.concat([input, chunk]);
    if (input.length > MAX_INPUT_BYTES) break;
  }
  // Only the byte order mark and line ending that `echo` or an editor adds are dropped. Spaces belong to the password.
  const typed = input.toString().replace(/^\uFEFF|\r?\n$/g, "");
  if (!typed) throw invalidField(FIELD, "is read from standard input, which was empty");
  if (/[\r\n\uFFFD]/.test(typed)) throw invalidField(FIELD, "must be one line of UTF-8");
  return readText(Format.NEW_PASSWORD, FIELD, typed);
}

async function ask(): Promise<string> {
  // readline turns the terminal's echo off and echoes to its own output. Discarding that output hides the password.
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  terminal.on("SIGINT", () => {
    terminal.close();
    process.kill(process.pid, "SIGINT");
  });
  const lines = terminal[Symbol.asyncIterator]();
  async function answerTo(prompt: string): Promise<string> {
    process.stderr.write(prompt);
    const { value = "" } = await lines.next();
    process.stderr.write("\n");
    return value;
  }
  try {
    const password = readText(Format.NEW_PASSWORD, FIELD, await answerTo("New password: "));
    if ((await answerTo("Once more: ")) !== password) throw invalidField(FIELD, "was not the same both times");
    return password;
  } finally {
    terminal.close();
  }
}

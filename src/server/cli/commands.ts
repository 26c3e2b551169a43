import type { Command } from "commander";
import { SCOPES } from "../../core/calls/scopes.js";

// Each action imports its module only when it runs, so that --help does not wait for the ORM and gRPC to load.

const EMAIL = ["--email <email>", "the account's email"] as const;
const PASSWORD_NOTE = "\nThe password is asked for at a terminal, and otherwise read from standard input.";

export function addCommands(program: Command): void {
  addInstallCommands(program);
  addSuperAdminCommands(program.command("super-admin").description("manage who administers the whole install"));
  addServiceKeyCommands(
    program.command("service-key").description("manage the keys with which your services call Tenantry"),
  );
  addAccountCommands(program);
  addModelCommands(program.command("model").description("define the install's types, roles and levels"));
  addGatewayCommands(program.command("gateway").description("try the routes that a proxy guards"));
  addRotateCommands(program.command("rotate").description("replace a key"));
  addImportCommand(program);
}

function addInstallCommands(program: Command): void {
  program
    .command("serve")
    .description("migrate the database and serve gRPC and HTTP")
    .action(async () => (await import("./serve.js")).serve());
  program
    .command("migrate")
    .description("bring the database up to this release, and exit")
    .action(async (_, command) => (await import("./install.js")).migrate(command));
  program
    .command("health")
    .description("exit with 0 if the server on this machine is ready, and otherwise with 1")
    .action(async (_, command) => (await import("./health.js")).health(command));
  program
    .command("doctor")
    .description("check the settings, the database, Redis, mail and providers, and change nothing")
    .option("--mail-to <email>", "also send a real mail to this address")
    .action(async (options, command) => (await import("./doctor.js")).doctor(options, command));
  program
    .command("setup")
    .description("create the first account, a super admin, and its workspace")
    .requiredOption(...EMAIL)
    .requiredOption("--name <name>", "the account's name")
    .option("--tenant-name <name>", `the workspace's name (default: "<name>'s Workspace")`)
    .option("--language <tag>", "the account's language, such as en-US")
    .addHelpText("after", PASSWORD_NOTE)
    .action(async (options, command) => (await import("./install.js")).setup(options, command));
}

function addSuperAdminCommands(group: Command): void {
  group
    .command("set")
    .description("make an account a super admin")
    .requiredOption(...EMAIL)
    .action(async (options, command) => (await import("./account.js")).setSuperAdmin(options, command));
  group
    .command("list")
    .description("list the super admins")
    .action(async (_, command) => (await import("./account.js")).listSuperAdmins(command));
  group
    .command("remove")
    .description("make a super admin a normal account; the last active one stays")
    .requiredOption(...EMAIL)
    .requiredOption("--confirm", "yes, take the role away")
    .action(async (options, command) => (await import("./account.js")).removeSuperAdmin(options, command));
}

function addServiceKeyCommands(group: Command): void {
  group
    .command("create")
    .description("create a key and print its secret, which is shown only this once")
    .requiredOption("--name <name>", "the service's name")
    .requiredOption("--scopes <scopes>", `any of ${SCOPES.join(", ")}, with commas between`)
    .action(async (options, command) => (await import("./service-key.js")).create(options, command));
  group
    .command("list")
    .description("list the keys, oldest first")
    .action(async (_, command) => (await import("./service-key.js")).list(command));
  group
    .command("revoke")
    .description("delete a key; it stops working at once")
    .requiredOption("--id <id>", "the key's id, as listed")
    .action(async (options, command) => (await import("./service-key.js")).revoke(options, command));
}

function addAccountCommands(program: Command): void {
  program
    .command("reset-password")
    .description("set an account's password, end its sessions and lift its lockout")
    .requiredOption(...EMAIL)
    .option("--require-change", "the password must be replaced at the next sign-in")
    .addHelpText("after", PASSWORD_NOTE)
    .action(async (options, command) => (await import("./account.js")).resetPassword(options, command));
  program
    .command("lift-lockout")
    .description("forget an account's wrong passwords and codes")
    .requiredOption(...EMAIL)
    .action(async (options, command) => (await import("./account.js")).liftLockout(options, command));
  program
    .command("clear-second-factors")
    .description("remove an account's authenticator apps, passkeys and recovery codes, and end its sessions")
    .requiredOption(...EMAIL)
    .action(async (options, command) => (await import("./account.js")).clearSecondFactors(options, command));
  program
    .command("set-email")
    .description("give an account another email; the old address gets a notice")
    .requiredOption(...EMAIL)
    .requiredOption("--new-email <email>", "the email that it gets")
    .action(async (options, command) => (await import("./account.js")).setEmail(options, command));
  program
    .command("revoke-sessions")
    .description("sign an account out everywhere")
    .requiredOption(...EMAIL)
    .action(async (options, command) => (await import("./account.js")).revokeSessions(options, command));
  program
    .command("create-tenant")
    .description("create a workspace that an account owns, and print its id")
    .requiredOption(...EMAIL)
    .requiredOption("--name <name>", "the workspace's name")
    .action(async (options, command) => (await import("./account.js")).createTenant(options, command));
}

function addModelCommands(group: Command): void {
  group
    .command("show")
    .description("print the model in force")
    .action(async (_, command) => (await import("./model.js")).show(command));
  group
    .command("check <file>")
    .description("report every mistake in a model file; needs no database")
    .action(async (file, _, command) => (await import("./model-files.js")).check(file, command));
  group
    .command("apply <file>")
    .description("put a model in force, for the next check on every replica")
    .option("--dry-run", "report what would change, and write nothing")
    .action(async (file, options, command) => (await import("./model.js")).apply(file, options, command));
  group
    .command("test <file> <tests>")
    .description("hold a model to a file of expected answers; needs no database")
    .action(async (file, tests, _, command) => (await import("./model-files.js")).test(file, tests, command));
  group
    .command("types <file>")
    .description("print the model's names as TypeScript types; needs no database")
    .action(async (file, _, command) => (await import("./model-files.js")).types(file, command));
}

function addGatewayCommands(group: Command): void {
  group
    .command("check <file>")
    .description("report every mistake in a routes file")
    .option("--model <file>", "the model to hold it to (default: TENANTRY_MODEL, else the one in force)")
    .action(async (file, options, command) => (await import("./gateway.js")).check(file, options, command));
  group
    .command("explain <method> <path>")
    .description("say which route matches a request, or exit with 1 if none does; needs no database")
    .option("--routes <file>", "the routes file (default: TENANTRY_GATEWAY_ROUTES)")
    .action(async (method, path, options, command) =>
      (await import("./gateway.js")).explain(method, path, options, command),
    );
}

function addRotateCommands(group: Command): void {
  group
    .command("signing-key")
    .description("sign new access tokens with a new key; nobody is signed out")
    .action(async (_, command) => (await import("./rotate.js")).signingKey(command));
  group
    .command("tenant-key")
    .description("give a workspace a new credential key; old ciphertexts stay readable")
    .requiredOption("--tenant-id <id>", "the workspace's id")
    .action(async (options, command) => (await import("./rotate.js")).tenantKey(options, command));
  group
    .command("secret-key")
    .description("encrypt everything stored under TENANTRY_SECRET_KEY, so that the old key can go")
    .addHelpText(
      "after",
      "\nFirst restart every replica with the new key, and the old one in TENANTRY_SECRET_KEY_FALLBACK.",
    )
    .action(async (_, command) => (await import("./rotate.js")).secretKey(command));
}

function addImportCommand(program: Command): void {
  program
    .command("import-dify")
    .description("import a Dify install: accounts, workspaces, apps, datasets and keys")
    .requiredOption("--from <url>", "Dify's PostgreSQL; its password may come from PGPASSWORD")
    .option("--storage <folder>", "Dify's storage folder, which holds the workspaces' private keys")
    .option("--dry-run", "report what would be imported and repaired, and write nothing")
    .option("--sync", "also apply what has changed in Dify since the last import")
    .option("--email <id=email...>", "import an account under another email, or replace its placeholder")
    .option("--rename-duplicates", "where accounts share an email, give all but one a placeholder")
    .action(async (options, command) => (await import("./import-dify.js")).run(options, command));
}

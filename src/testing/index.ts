// `tenantry/testing`
import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import { createTenantry, type ModelTypes, type Tenant, type Tenantry } from "../../packages/client/src/index.js";
import { HostProcess } from "./host-process.js";

/**
 * What a throw-away Tenantry starts with. The shell's own variables never reach it.
 *
 * @example
 * const options: TestOptions = { model: "model.yaml", env: { TENANTRY_REGISTRATION: "true" } };
 */
export interface TestOptions {
  /** A model file's path or URL, or its YAML if that has several lines. Unset, it is the default model. */
  model?: string | URL;
  /** Settings, by their variables' names. */
  env?: Record<string, string>;
}

/**
 * An active account that is signed in.
 *
 * @example
 * const { accessToken }: Person = await kit.createPerson({ name: "Ana" });
 */
export interface Person<Model extends ModelTypes = ModelTypes> {
  id: string;
  externalId: string;
  email: string;
  name: string;
  accessToken: string;
  /** The person as the `subject` of `can`, `require` and the lists. */
  subject: { accountId: string };
  /** Calls Tenantry as this person. */
  client: Tenantry<Model>;
}

/**
 * A running Tenantry, with helpers that fill it.
 *
 * @example
 * let kit: TestTenantry;
 * beforeAll(async () => { kit = await startTenantry(); }, 60_000);
 * afterAll(() => kit.stop());
 */
export interface TestTenantry<Model extends ModelTypes = ModelTypes> {
  /** The gRPC port, for a client of your own. */
  url: string;
  httpUrl: string;
  /** A service key with every scope. */
  serviceKey: string;
  /** A strict client with that key. */
  client: Tenantry<Model>;
  /** A client of the super admin. */
  admin: Tenantry<Model>;
  /** Where mail is written, as .eml files. */
  mailFolder: string;
  /**
   * Creates a signed-in person. Fields that are left out get generated values, and the email and external id are
   * unique.
   */
  createPerson(fields?: { externalId?: string; email?: string; name?: string }): Promise<Person<Model>>;
  createWorkspace(fields: {
    owner: { id: string };
    members?: [person: { id: string }, role: Model["role"]][];
    name?: string;
    externalId?: string;
  }): Promise<Tenant>;
  /** The access token of a new session of any account, such as one that your own code provisioned. */
  createToken(account: { id: string }): Promise<string>;
  /** Stops the server and deletes its data. This also happens when the test process exits or is killed. */
  stop(): Promise<void>;
}

function modelOptions(model: TestOptions["model"]): { modelSource?: string; env?: Record<string, string> } {
  if (model === undefined) return {};
  if (typeof model !== "string") return { env: { TENANTRY_MODEL: fileURLToPath(model.href) } };
  return model.includes("\n") ? { modelSource: model } : { env: { TENANTRY_MODEL: model } };
}

/**
 * Starts a real Tenantry on a database and ports of its own. That takes some seconds, so share one among a file's tests.
 *
 * @example
 * const kit = await startTenantry({ model: "model.yaml" });
 * const [ana, bo] = [await kit.createPerson(), await kit.createPerson()];
 * const { id: tenantId } = await kit.createWorkspace({ owner: ana, members: [[bo, "member"]] });
 * assert.ok(await kit.client.can({ subject: bo.subject, tenantId, permission: "note.create" }));
 * await kit.stop();
 */
export async function startTenantry<Model extends ModelTypes = ModelTypes>(
  options: TestOptions = {},
): Promise<TestTenantry<Model>> {
  const { modelSource, env } = modelOptions(options.model);
  const host = new HostProcess();
  const { adminToken, ...started } = await host
    .call("start", { modelSource, env: { ...options.env, ...env } })
    .catch(async (error: unknown) => {
      await host.stop();
      throw error;
    });
  const client = createTenantry<Model>({
    url: started.url,
    credential: started.serviceKey,
    strict: true,
    checkTimeoutMs: 60_000,
  });
  // The helpers name no role of their own, so they need not know the model.
  const { provisioning } = client as unknown as Tenantry;
  const createToken = ({ id }: { id: string }): Promise<string> => host.call("createToken", id);
  return {
    ...started,
    client,
    admin: client.as(adminToken),
    createToken,
    async createPerson({ externalId = randomUUID(), email = `${randomUUID()}@example.com`, name = "Person" } = {}) {
      const account = present((await provisioning.upsertAccount({ externalId, email, name })).account);
      const accessToken = await createToken(account);
      const { id } = account;
      return {
        id,
        externalId,
        email: account.email,
        name,
        accessToken,
        subject: { accountId: id },
        client: client.as(accessToken),
      };
    },
    async createWorkspace({ owner, members = [], name = "Workspace", externalId = randomUUID() }) {
      const tenant = present((await provisioning.upsertTenant({ externalId, name, ownerId: owner.id })).tenant);
      for (const [{ id }, role] of members) await provisioning.setMember({ tenantId: tenant.id, accountId: id, role });
      return tenant;
    },
    stop() {
      client.close();
      return host.stop();
    },
  };
}

function present<Message>(message: Message | undefined): Message {
  if (!message) throw new Error("Tenantry's answer is incomplete.");
  return message;
}

// The HTTP port's RPCs as Connect serves them in JSON, described in OpenAPI 3.1.
import {
  type DescEnum,
  type DescField,
  type DescMessage,
  type DescMethod,
  getOption,
  ScalarType,
} from "@bufbuild/protobuf";
import { Code } from "@connectrpc/connect";
import { EventSchema } from "../../gen/tenantry/v1/event_pb.js";
import { access, Format, rule } from "../../gen/tenantry/v1/options_pb.js";
import { codeName } from "../../src/platform/failure.js";
import { commentOf, FILES } from "./protos.js";

type Schema = Record<string, unknown>;

const STRING = { type: "string" };

const WELL_KNOWN: Partial<Record<string, Schema>> = {
  "google.protobuf.Timestamp": { type: "string", format: "date-time" },
  "google.protobuf.Duration": { type: "string", pattern: "^-?[0-9]+(\\.[0-9]+)?s$" },
  "google.protobuf.Struct": { type: "object", additionalProperties: true },
};

const SCALARS: Partial<Record<ScalarType, Schema>> = {
  [ScalarType.STRING]: STRING,
  [ScalarType.BOOL]: { type: "boolean" },
  [ScalarType.BYTES]: { type: "string", contentEncoding: "base64" },
  [ScalarType.DOUBLE]: { type: "number" },
  [ScalarType.INT32]: { type: "integer", format: "int32" },
  [ScalarType.UINT32]: { type: "integer", format: "int64", minimum: 0 },
  // JSON numbers lose digits, so protobuf writes these as text.
  [ScalarType.INT64]: { type: "string", format: "int64" },
  [ScalarType.UINT64]: { type: "string", format: "uint64" },
};

const ERROR: Schema = {
  type: "object",
  description: "A failure. The detail of type `google.rpc.ErrorInfo` holds its stable reason.",
  required: ["code"],
  properties: {
    code: {
      ...STRING,
      enum: Object.values(Code).flatMap((code) => (typeof code === "number" ? codeName(code) : [])),
    },
    message: STRING,
    details: {
      type: "array",
      items: {
        type: "object",
        properties: {
          type: { ...STRING, description: "The name of a protobuf message." },
          value: { ...STRING, description: "The message, in base64 with no padding." },
          debug: { type: "object", additionalProperties: true, description: "The message as JSON." },
        },
      },
    },
  },
};

const json = (schema: Schema): Schema => ({ "application/json": { schema } });

/** The schemas that the operations use, each described once. */
class Components {
  readonly schemas: Record<string, Schema> = { Error: ERROR };

  refer(desc: DescMessage | DescEnum): Schema {
    const known = WELL_KNOWN[desc.typeName];
    if (known) return known;
    if (!this.schemas[desc.name]) {
      // Entered first, for a message that holds its own kind.
      const schema = { description: commentOf(desc) };
      this.schemas[desc.name] = schema;
      Object.assign(schema, desc.kind === "enum" ? enumSchema(desc) : this.messageSchema(desc));
    }
    return { $ref: `#/components/schemas/${desc.name}` };
  }

  private messageSchema({ fields }: DescMessage): Schema {
    const required = fields.filter((field) => getOption(field, rule).required).map(({ jsonName }) => jsonName);
    const properties = Object.fromEntries(fields.map((field) => [field.jsonName, this.fieldSchema(field)]));
    return { type: "object", properties, required: required.length > 0 ? required : undefined };
  }

  private fieldSchema(field: DescField): Schema {
    const { format, maxLength, maxItems, required } = getOption(field, rule);
    const named = field.message ?? field.enum;
    const plain = named ? this.refer(named) : field.scalar && SCALARS[field.scalar];
    if (!plain) throw new Error(`The OpenAPI document does not cover the type of ${field}.`);
    // An optional id may also be empty.
    const uuid = format === Format.UUID && required;
    const value = { ...plain, ...(uuid && { format: "uuid" }), ...(maxLength > 0 && { maxLength }) };
    const choices = field.oneof?.fields.map(({ jsonName }) => `\`${jsonName}\``).join(", ");
    const description = commentOf(field) + (choices ? ` Only one of ${choices} is set.` : "");
    if (field.fieldKind === "list")
      return { description, type: "array", items: value, maxItems: maxItems || undefined };
    if (field.fieldKind === "map") return { description, type: "object", additionalProperties: value };
    return { description, ...value };
  }
}

function enumSchema(desc: DescEnum): Schema {
  const meanings = desc.values.map((value) => `- \`${value.name}\`: ${commentOf(value)}`);
  const description = [commentOf(desc), meanings.join("\n")].join("\n\n");
  return { description, type: "string", enum: desc.values.map(({ name }) => name) };
}

function operation(method: DescMethod, components: Components): Schema {
  const { anyone, account, permission, superAdmin, scope } = getOption(method, access);
  const description = commentOf(method).replace(" Fails with:", "\n\nFails with:");
  return {
    operationId: `${method.parent.name}_${method.name}`,
    tags: [method.parent.name],
    summary: description.split(/(?<=\.)\s/)[0],
    description,
    security: [
      anyone && {},
      (account || permission || superAdmin) && { accessToken: [] },
      scope && { serviceKey: [scope] },
    ].filter(Boolean),
    requestBody: { required: true, content: json(components.refer(method.input)) },
    responses: {
      200: { description: "The answer.", content: json(components.refer(method.output)) },
      default: { description: "A failure.", content: json({ $ref: "#/components/schemas/Error" }) },
    },
  };
}

function webhook(components: Components): Schema {
  const event = FILES.flatMap(({ messages }) => messages).find(({ typeName }) => typeName === EventSchema.typeName);
  if (!event) throw new Error("The protos have no Event.");
  const properties = {
    type: STRING,
    timestamp: WELL_KNOWN["google.protobuf.Timestamp"],
    data: components.refer(event),
  };
  const headers = ["webhook-id", "webhook-timestamp", "webhook-signature"];
  return {
    operationId: "Webhook_Event",
    summary: "An event, signed as Standard Webhooks specifies.",
    parameters: headers.map((name) => ({ name, in: "header", required: true, schema: STRING })),
    requestBody: { required: true, content: json({ type: "object", required: Object.keys(properties), properties }) },
    responses: { "2XX": { description: "Delivered." }, 410: { description: "Disables the webhook." } },
  };
}

export function openApiDocument(version: string): Schema {
  const components = new Components();
  const services = FILES.flatMap((file) => file.services);
  const methods = services.flatMap((service) => service.methods).filter(({ methodKind }) => methodKind === "unary");
  const paths = methods.map((method) => [
    `/${method.parent.typeName}/${method.name}`,
    { post: operation(method, components) },
  ]);
  return {
    openapi: "3.1.0",
    info: {
      title: "Tenantry",
      version,
      description:
        "The RPCs of the HTTP port, apart from streams. An answer leaves out a field that is false, zero or empty. " +
        "A request with an unknown field is refused. Later releases add fields and enum values.",
      license: { name: "Apache-2.0", identifier: "Apache-2.0" },
    },
    // Relative to this document, so that it holds under a proxy's prefix too.
    servers: [{ url: "." }],
    tags: services.map((service) => ({ name: service.name, description: commentOf(service) })),
    paths: Object.fromEntries(paths),
    webhooks: { event: { post: webhook(components) } },
    components: {
      schemas: components.schemas,
      securitySchemes: {
        accessToken: { type: "http", scheme: "bearer", bearerFormat: "JWT", description: "An account's access token." },
        serviceKey: { type: "http", scheme: "bearer", description: "A service key with the scope that is named." },
      },
    },
  };
}

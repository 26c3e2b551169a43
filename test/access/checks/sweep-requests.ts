import { getOption, ScalarType } from "@bufbuild/protobuf";
import { Format, rule } from "../../../gen/tenantry/v1/options_pb.js";
import { byId } from "../../support/people.js";

// These only narrow a call or add to it, so they are left out unless required.
const LEFT_OUT = new Set([
  "page_token",
  "cursor",
  "invitation_token",
  "filter",
  "types",
  "query",
  "avatar",
  "return_url",
  "expires_at",
  "custom_config",
  "parent",
  "team_level",
  "etag",
  "email_attribute",
  "session_max_age_seconds",
]);

/** Well-formed values that belong to nobody. A secret is always a wrong one. */
const BY_FORMAT = {
  [Format.NAME]: "Swept",
  [Format.PASSWORD]: "a wrong password 1",
  [Format.NEW_PASSWORD]: "a new password 1",
  [Format.TOKEN]: "a-wrong-token",
  [Format.CODE]: "000000",
  [Format.PERMISSION]: "dataset.view",
  [Format.RESOURCE_TYPE]: "dataset",
  [Format.LANGUAGE]: "en-US",
  [Format.TIME_ZONE]: "Europe/Lisbon",
  [Format.SCOPE]: "check",
  [Format.OPAQUE]: "some opaque text",
};

/**
 * A valid request that names the victim wherever it can. `ids` has the victim's real values by field name, a list
 * under its singular. A field that neither `ids` nor its format fills is an error, so a new kind of id cannot be missed.
 */
export function fillRequest(schema, ids) {
  const fields = schema.fields.filter((field) => !LEFT_OUT.has(field.name) || getOption(field, rule).required);
  return Object.fromEntries(
    fields.map((field) => [
      field.localName,
      field.fieldKind === "list"
        ? [fillValue(field, field.name.replace(/s$/, ""), ids)]
        : fillValue(field, field.name, ids),
    ]),
  );
}

function fillValue(field, name, ids) {
  if (name === "subject") return byId({ id: ids.account_id });
  if (name === "grant") return { accountId: ids.account_id };
  if (field.message) return fillRequest(field.message, ids);
  if (name in ids) return ids[name];
  if (field.enum) return field.enum.values[1].number;
  if (field.scalar === ScalarType.BOOL) return false;
  if (field.scalar === ScalarType.INT32) return 10;
  const value = BY_FORMAT[getOption(field, rule).format];
  if (value === undefined) throw new Error(`The sweep does not know how to fill ${field}.`);
  return value;
}

/** Whether a request of this schema must name a record within its workspace. */
export function namesARecord(schema) {
  return schema.fields.some((field) => {
    const { format, required } = getOption(field, rule);
    return required && field.name !== "tenant_id" && [Format.UUID, Format.RESOURCE_ID].includes(format);
  });
}

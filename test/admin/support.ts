import { AccountStatus, SystemRole } from "../../gen/tenantry/v1/account_pb.js";

export const setRole = (by, { id }, systemRole) => by.admin.setSystemRole({ accountId: id, systemRole });
export const setStatus = (by, { id }, status) => by.admin.setAccountStatus({ accountId: id, status });
export const ban = (by, someone) => setStatus(by, someone, AccountStatus.BANNED);

/** Another super admin, in no workspace. */
export async function newSuperAdmin(t) {
  const someone = await t.loner();
  await setRole(t.root, someone, SystemRole.SUPER_ADMIN);
  return someone;
}

/** Every item of a list, fetched in pages of `pageSize`. */
export async function allPages(list, field, request, pageSize = 2) {
  const items = [];
  let pageToken = "";
  do {
    const page = await list({ ...request, pageSize, pageToken });
    if (page[field].length > pageSize) throw new Error("The page is too long.");
    items.push(...page[field]);
    pageToken = page.nextPageToken;
  } while (pageToken);
  return items;
}

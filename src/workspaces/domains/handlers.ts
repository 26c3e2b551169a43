import type { DomainService } from "../../../gen/tenantry/v1/domain_service_pb.js";
import type { Handlers } from "../../core/calls/handler.js";
import type { WorkspacesContext } from "../context.js";
import { addDomain, allowDomain, listDomains, releaseDomain, removeDomain } from "./manage-domains.js";
import { verifyDomain } from "./verify-domain.js";

export const domainHandlers: Handlers<typeof DomainService, WorkspacesContext> = {
  addDomain,
  verifyDomain,
  listDomains,
  removeDomain,
  releaseDomain,
  allowDomain,
};

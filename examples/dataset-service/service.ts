import { randomUUID } from "node:crypto";
import { Code, ConnectError, type ConnectRouter, type HandlerContext, type ServiceImpl } from "@connectrpc/connect";
import { callerOf, requirePermissions, type Tenantry, toSubject, Visibility } from "tenantry/client";
import { DatasetService } from "./gen/datasets/v1/datasets_pb.js";

interface Dataset {
  name: string;
  documents: string[];
}

/** `tenantry` has a service key with the scopes `check` and `resources`. */
export function datasetRoutes(tenantry: Tenantry): (router: ConnectRouter) => void {
  // This table is all of the service's access control. Documents are checked through their dataset.
  const guard = requirePermissions(tenantry, DatasetService, {
    createDataset: "dataset.create",
    listDatasets: "dataset.view",
    shareDataset: { permission: "dataset.share", resourceId: ({ id }) => id },
    uploadDocument: { permission: "dataset.upload", resourceId: ({ id }) => id },
    readDocuments: { permission: "dataset.view", resourceId: ({ id }) => id },
  });

  // A real service would have a table keyed by (tenant_id, id).
  const datasets = new Map<string, Dataset>();
  function find(context: HandlerContext, id: string): Dataset {
    const dataset = datasets.get(`${callerOf(context).tenantId}/${id}`);
    if (!dataset) throw new ConnectError("No such dataset exists.", Code.NotFound);
    return dataset;
  }

  const implementation: ServiceImpl<typeof DatasetService> = {
    async createDataset({ name }, context) {
      const { tenantId, accountId } = callerOf(context);
      if (!accountId) throw new ConnectError("Datasets are made by people, not by API keys.", Code.PermissionDenied);
      const id = randomUUID();
      datasets.set(`${tenantId}/${id}`, { name, documents: [] });
      await tenantry.permissions.registerResource({ tenantId, type: "dataset", id, creatorId: accountId });
      return { id };
    },
    async listDatasets({ pageToken }, context) {
      const { subject, tenantId } = callerOf(context);
      const request = { subject: toSubject(subject), tenantId, permission: "dataset.view", pageToken };
      const { resourceIds, nextPageToken } = await tenantry.permissions.listAccessibleResources(request);
      return { names: resourceIds.map((id) => find(context, id).name), nextPageToken };
    },
    async shareDataset({ id, accountIds }, context) {
      const { tenantId } = callerOf(context);
      await tenantry.permissions.shareResource({
        tenantId,
        type: "dataset",
        id,
        visibility: Visibility.PARTIAL_MEMBERS,
        accountIds,
      });
      return {};
    },
    uploadDocument({ id, text }, context) {
      find(context, id).documents.push(text);
      return {};
    },
    async *readDocuments({ id }, context) {
      for (const text of find(context, id).documents) yield { text };
    },
  };
  return (router) => router.service(DatasetService, implementation, { interceptors: [guard] });
}

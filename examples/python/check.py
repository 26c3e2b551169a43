"""Asks Tenantry one question: check.py ADDRESS ACCOUNT_ID PERMISSION, with a service key in SERVICE_KEY."""

import os
import sys

import grpc
from tenantry.v1 import permission_pb2, permission_service_pb2, permission_service_pb2_grpc


def main(address, account_id, permission):
    request = permission_service_pb2.CheckPermissionRequest(
        subject=permission_pb2.Subject(account_id=account_id),
        permission=permission,
    )
    metadata = [("authorization", f"Bearer {os.environ['SERVICE_KEY']}")]
    with grpc.insecure_channel(address, options=[("grpc.enable_http_proxy", 0)]) as channel:
        permissions = permission_service_pb2_grpc.PermissionServiceStub(channel)
        try:
            decision = permissions.CheckPermission(request, metadata=metadata, timeout=10)
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")
    print("allow" if decision.allowed else "deny", permission_pb2.DecisionReason.Name(decision.reason))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])

import type { EntitySchema } from "@mikro-orm/core";
import { ApiKeyEntity, ResourceEntity } from "../../access/entities.js";
import { ServiceKeyEntity } from "../../admin/service-keys.js";
import { AccountEntity, IdentityEntity } from "../../core/account/entities.js";
import { ChallengeEntity } from "../../core/challenges/entities.js";
import { EventEntity } from "../../core/events/record-event.js";
import { OutboxEntity } from "../../core/mail/queue-mail.js";
import { FactorFlowEntity, RecoveryCodeEntity, SecondFactorEntity } from "../../identity/factors/entities.js";
import { ProviderFlowEntity } from "../../identity/providers/entities.js";
import { RefreshTokenEntity, SessionEntity, SigningKeyEntity } from "../../identity/sessions/entities.js";
import { SignupCodeEntity } from "../../identity/signup-codes/entities.js";
import { SsoConnectionEntity, SsoIdentityEntity } from "../../identity/sso/entities.js";
import { ScimTokenEntity } from "../../integrations/scim/entities.js";
import { WebhookEntity } from "../../integrations/webhooks/entities.js";
import { TenantKeyEntity } from "../../workspaces/credentials/entities.js";
import { DirectoryUserEntity } from "../../workspaces/directory/entities.js";
import { DomainEntity } from "../../workspaces/domains/entities.js";
import { GroupEntity } from "../../workspaces/groups/entities.js";
import { InvitationEntity } from "../../workspaces/invitations/entities.js";
import { CustomRoleEntity, MembershipEntity } from "../../workspaces/members/entities.js";
import { TenantEntity } from "../../workspaces/tenants/entities.js";

export const ENTITIES: EntitySchema[] = [
  AccountEntity,
  ApiKeyEntity,
  ChallengeEntity,
  CustomRoleEntity,
  DirectoryUserEntity,
  DomainEntity,
  EventEntity,
  FactorFlowEntity,
  GroupEntity,
  IdentityEntity,
  InvitationEntity,
  MembershipEntity,
  ProviderFlowEntity,
  OutboxEntity,
  RecoveryCodeEntity,
  RefreshTokenEntity,
  ResourceEntity,
  SecondFactorEntity,
  ScimTokenEntity,
  ServiceKeyEntity,
  SessionEntity,
  SigningKeyEntity,
  SignupCodeEntity,
  SsoConnectionEntity,
  SsoIdentityEntity,
  TenantEntity,
  TenantKeyEntity,
  WebhookEntity,
];

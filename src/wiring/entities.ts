import type { EntitySchema } from "@mikro-orm/core";
import { AccountEntity, IdentityEntity } from "../accounts/entities.js";
import { ChallengeEntity } from "../challenges/entities.js";
import { TenantKeyEntity } from "../credentials/entities.js";
import { EventEntity } from "../events/entities.js";
import { InvitationEntity } from "../invitations/entities.js";
import { OutboxEntity } from "../mail/entities.js";
import { MembershipEntity } from "../members/entities.js";
import { OAuthFlowEntity } from "../oauth/entities.js";
import { ApiKeyEntity, CustomRoleEntity, ResourceEntity } from "../permissions/entities.js";
import { ServiceKeyEntity } from "../service-keys/entities.js";
import { RefreshTokenEntity, SessionEntity, SigningKeyEntity } from "../sessions/entities.js";
import { SignupCodeEntity } from "../signup-codes/entities.js";
import { TenantEntity } from "../tenants/entities.js";

export const ENTITIES: EntitySchema[] = [
  AccountEntity,
  ApiKeyEntity,
  ChallengeEntity,
  CustomRoleEntity,
  EventEntity,
  IdentityEntity,
  InvitationEntity,
  MembershipEntity,
  OAuthFlowEntity,
  OutboxEntity,
  RefreshTokenEntity,
  ResourceEntity,
  ServiceKeyEntity,
  SessionEntity,
  SigningKeyEntity,
  SignupCodeEntity,
  TenantEntity,
  TenantKeyEntity,
];

import { Migration } from "@mikro-orm/migrations";

/**
 * Records who made each webhook, keeps a closed account's external id for its webhooks, and marks the passkeys that a
 * password reset has stopped from signing in alone.
 */
export class WebhookMakers extends Migration {
  override up(): void {
    this.addSql(`
alter table webhooks
  add column maker_type text check (maker_type in ('account', 'service_key')),
  add column maker_id uuid;

alter table second_factors add column predates_reset boolean not null default false;

create table closed_external_ids (
  event_id uuid primary key references events on delete cascade,
  external_id text not null,
  created_at timestamptz(3) not null default now()
);`);
  }
}

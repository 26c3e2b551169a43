import { expect } from "vitest";

/**
 * Both closure tables hold exactly what follows from the parents and the nestings, and so neither has a cycle.
 * No grant is hidden from checks by its resource's flag.
 */
export async function expectExactClosures(t) {
  const differences = await t.database.query(`
    with recursive up as (
      select tenant_id, type, id, 1 as distance, parent_type, parent_id from resources
      where parent_id is not null and inherit and visibility <> 'only_me'
      union all
      select up.tenant_id, up.type, up.id, distance + 1, r.parent_type, r.parent_id from up
      join resources r on (r.tenant_id, r.type, r.id) = (up.tenant_id, up.parent_type, up.parent_id)
      where r.parent_id is not null and r.inherit and r.visibility <> 'only_me' and distance < 40
    ), around as (
      select id, id as ancestor_id from groups
      union select around.id, link.group_id from around join group_children link on link.child_id = around.ancestor_id
    )
    select 'missing' as fault, x::text from (table up except all table resource_ancestors) x
    union all select 'extra', x::text from (table resource_ancestors except all table up) x
    union all select 'missing', x::text from (table around except all table group_ancestors) x
    union all select 'extra', x::text from (table group_ancestors except all table around) x
    union all select 'unflagged', x::text from resource_grants x join resources r
      on (r.tenant_id, r.type, r.id) = (x.tenant_id, x.resource_type, x.resource_id) where not r.may_have_grants
    union all select 'cycle', x::text from up x where (type, id) = (parent_type, parent_id)
    union all select 'cycle', x::text from group_children x join around on (id, ancestor_id) = (group_id, child_id)`);
  expect(differences).toEqual([]);
}

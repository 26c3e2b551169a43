import { defineEntity } from "@mikro-orm/core";
import { v7 } from "uuid";

export const column: typeof defineEntity.properties = defineEntity.properties;

/** Returns a time-ordered UUID, so that new rows land at the end of their indexes. */
export function newId(): string {
  return v7();
}

export const idColumn = column.uuid().primary().onCreate(newId);

export const timeColumns = {
  createdAt: column.datetime().onCreate(() => new Date()),
  updatedAt: column
    .datetime()
    .onCreate(() => new Date())
    .onUpdate(() => new Date()),
};

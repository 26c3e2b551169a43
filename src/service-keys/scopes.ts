export const SCOPES = ["check", "resources", "directory", "credentials", "events", "billing"] as const;

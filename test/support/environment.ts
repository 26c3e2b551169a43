// Nothing that a test starts may find the developer's own database, mail server or settings.
for (const name of Object.keys(process.env)) {
  // This one only chooses the programs that the tests' own databases run on.
  if (name === "TENANTRY_POSTGRES_BIN") continue;
  if (/^(TENANTRY_|PG[A-Z]|OTEL_|(DATABASE|REDIS|SMTP)_URL(_FILE)?$)/.test(name)) delete process.env[name];
}

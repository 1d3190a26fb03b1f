// Runs the graphql-http audits against the URL given, and prints the results as JSON.
import { createRequire } from "node:module";

const { auditServer } = createRequire(new URL("../../node/package.json", import.meta.url))("graphql-http");
const results = await auditServer({ url: process.argv[2] });
console.log(JSON.stringify(results.map(({ name, status, reason }) => ({ name, status, reason }))));

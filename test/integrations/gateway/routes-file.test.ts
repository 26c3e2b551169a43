import { describe, expect, test } from "vitest";
import { readRoutesFile } from "../../../src/integrations/gateway/read-routes.js";
import { reasonOf } from "../../../src/platform/failure.js";
import { readModel } from "../../../src/policy/model/read-model.js";
import { runCli } from "../../support/process.js";
import { shownUnder, useFolder } from "./support.js";

const { folder, save } = useFolder();
const MODEL = "extends: dify\ntypes: { doc: { actions: [view, create] } }\n";
const fileOf = (rules) => `routes:\n${rules.map((rule) => `  - { ${rule} }\n`).join("")}`;
const read = (text) => readRoutesFile(save("read.yaml", text), readModel(MODEL));

describe("matching", () => {
  const routes = read(
    fileOf([
      "method: get, path: /admin, permission: audit.view",
      'method: GET, path: "/docs/new", permission: doc.create',
      'method: [GET, PUT], path: "/docs/{resource}", permission: doc.view',
      "method: GET, path: /docs/late, public: true",
      "method: GET, path: /both, public: true",
      "method: GET, path: /both/, public: true",
      "method: GET, path: /数据/*, public: true",
      "method: GET, path: /, public: true",
      'method: "*", path: /**, public: true',
    ]),
  );
  function lineOf(method, path) {
    try {
      return routes.match(method, path).rule.line;
    } catch (error) {
      return reasonOf(error);
    }
  }

  test.each([
    ["GET", "/admin?x=/../y", 2],
    ["HEAD", "/admin", 2],
    ["POST", "/admin", 10],
    ["GET", "/docs/new", 3],
    ["PUT", "/docs/new", 4],
    ["GET", "/docs/late", 4],
    ["GET", "/docs/100%25", 4],
    ["GET", "/docs/a/b", 10],
    ["GET", "/both", 6],
    ["GET", "/both/", 7],
    ["GET", "/%e6%95%b0%E6%8D%AE/x", 8],
    ["GET", "/", 9],
    ["PUT", "/", 10],
  ])("%s %s is for line %i", (method, path, line) => expect(lineOf(method, path)).toBe(line));

  const UNCLEAR = `/ADMIN /admin/ /%61dmin /docs/NEW /docs/a/ /doc%C5%BF/a //admin /x/../admin /./admin /x/%2e%2E/admin
    /x/..;/admin /admin;x /admin%3Bx /x%2Fy /x%5cy /x\\y /x%252Fy /admin%00 /admin%20 /admin%0A /admin#x /admin%3F /x/%E2%80%A5
    /x%EF%BC%8Fy /%c0%ae /% /é admin * http://host/admin`;
  test.each(UNCLEAR.split(/\s+/))("%s never falls to the last rule", (path) => {
    expect(lineOf("GET", path)).toBe("GATEWAY_REQUEST_UNCLEAR");
  });

  test("nor does a method in small letters", () => expect(lineOf("get", "/admin")).toBe("GATEWAY_REQUEST_UNCLEAR"));

  test("a later spelling of an earlier path does not overtake a rule between them", () => {
    const paths = ["/f/*/", "/f/export", "/f/*"];
    const overtaking = read(fileOf(paths.map((path) => `method: GET, path: ${path}, public: true`)));
    expect(() => overtaking.match("GET", "/f/export")).toThrow("a last slash");
    expect(overtaking.match("GET", "/f/other").rule.line).toBe(4);
  });

  test("a rule that can never match is found", () => {
    expect(routes.hidden().map(({ rule, by }) => [rule.line, by.line])).toEqual([[5, 4]]);
  });
});

test("every mistake is reported at once, with its line", () => {
  const mistakes = [
    ["method: GET, path: /docs/*, permission: doc.view", "the path needs {resource}"],
    ['method: GET, path: "/m/{resource}", permission: member.list', "cannot have {resource}"],
    ["method: GET, path: /a, permission: doc.craete", 'Did you mean "doc.create"'],
    ["method: GET, path: /a", 'needs a "permission"'],
    ["method: GET, path: /a, public: false", 'needs a "permission"'],
    ["method: GET, path: /a, public: true, permission: doc.create", 'cannot have "permission"'],
    ["method: GET, path: /a, public: true, metered: true", 'cannot have "metered"'],
    ["method: GET, path: /a, permission: doc.create, meterd: true", 'Did you mean "metered"'],
    ["path: /a, public: true", 'needs a "method"'],
    ["method: GTE, path: /a, public: true", "not an HTTP method"],
    ["method: GET, path: a, public: true", "starts with a slash"],
    ['method: GET, path: "/w/{tenat}", permission: doc.create', "A placeholder is"],
    ["method: GET, path: /w/:tenant, permission: doc.create", "A placeholder is"],
    ['method: GET, path: "/{tenant}/{tenant}", permission: doc.create', "is repeated"],
    ["method: GET, path: /**/a, public: true", "only at the end"],
    ["method: GET, path: /a//b, public: true", "would be refused"],
    ["method: GET, path: /a?b=c, public: true", "no query"],
    [`method: GET, path: ${"/a".repeat(33)}, public: true`, "limit of 32"],
    ["method: GET, path: /a, permission: doc.create, tenant: acme", "a UUID"],
    ["method: GET, path: /a, permission: doc.create, tenant: ", "is blank"],
    ["method: GET, path: /a, permission: doc.create, tenant", "is blank"],
    ["method: GET, path: /a, permission: doc.create, metered: null", "is blank"],
    ["method: GET, path: /a, permission: , public: true", "is blank"],
    ["method: [GET, POST], path: /a, permission: doc.create, csrf: false", "Only a route for GET"],
  ];
  const expected = mistakes.map(
    ([, text], index) => `read.yaml:${index + 2}:\\d+: .*${text.replace(/[{}]/g, "\\$&")}.*`,
  );
  expect(() => read(fileOf(mistakes.map(([rule]) => rule)))).toThrow(new RegExp(`^.*${expected.join("\n.*")}$`));
  const unset = "routes:\n  - method: GET\n    tenant: # unset\n\n    path: /a\n    permission: doc.create\n";
  expect(() => read(unset)).toThrow(/read.yaml:3:\d+: This is blank/);
  expect(() => read("")).toThrow('needs "routes:"');
});

test("a BOM and CRLF make no difference", () => {
  const text = shownUnder("Gateways");
  expect(read(text).rules).toHaveLength(4);
  expect(read(`\uFEFF${text.replaceAll("\n", "\r\n")}`).rules).toEqual(read(text).rules);
});

describe("the command line", () => {
  const gateway = (args, env = {}) => runCli(["gateway", ...args], { cwd: folder, env });
  save("routes.yaml", shownUnder("Gateways"));

  test("check holds the file to a model", async () => {
    save("model.yaml", MODEL);
    save(
      "docs.yaml",
      fileOf(["method: GET, path: /**, public: true", "method: GET, path: /a, permission: doc.create"]),
    );
    const [unknown, known] = await Promise.all([
      gateway(["check", "docs.yaml"]),
      gateway(["check", "docs.yaml", "--model", "model.yaml"]),
    ]);
    expect(unknown).toMatchObject({ code: 1, stderr: expect.stringMatching(/^docs.yaml:3:42: "doc.create" is not/) });
    expect(known).toMatchObject({ code: 0, stdout: expect.stringMatching(/^docs.yaml:3: warning: .*\n.*Routes: 2/) });
  });

  test("explain says what the manual shows, and fails for a request with no route", async () => {
    const [, command, printed] = /^\$ tenantry gateway (explain .*?)\n(.*)/ms.exec(shownUnder("Trying the file"));
    const [matched, missed] = await Promise.all([
      gateway(command.split(" ")),
      gateway(["explain", "delete", "/health", "--json"], { TENANTRY_GATEWAY_ROUTES: "routes.yaml" }),
    ]);
    expect(matched).toMatchObject({ code: 0, stdout: printed });
    expect(missed).toMatchObject({ code: 1, stdout: '{"matched":false,"reason":"GATEWAY_ROUTE_MISSING"}\n' });
  });
});

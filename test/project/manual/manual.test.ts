import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT } from "../../support/process.js";

const read = (path) => readFileSync(join(PROJECT, path), "utf8");
const pages = readdirSync(join(PROJECT, "docs"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const proseOf = (path) => read(path).replace(/```.*?```/gs, "");

function anchorsOf(path) {
  const headings = proseOf(path).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w\- ]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link in the manual leads to a file, and to a heading in it", () => {
  const broken = ["README.md", "CONTRIBUTING.md", "SECURITY.md", ...pages].flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const found = existsSync(join(PROJECT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return found ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  expect(pages.filter((page) => !page.startsWith("docs/api/") && !read("README.md").includes(`(${page})`))).toEqual([]);
});

// Turns docs/ into pages beside the console, so that Help needs no network and fits the running version.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Marked } from "marked";

const DOCS = new URL("../../docs/", import.meta.url);
const STYLES = ["tokens", "manual"].map((name) => new URL(`src/styles/${name}.css`, import.meta.url));

/** A heading's anchor, as GitHub makes it, since the pages link to each other by those. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "link") token.href = token.href.replace(/^([\w-]+)\.md(?=#|$)/, "$1.html");
  },
  renderer: {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
    },
    // Files outside docs/ are not served, so only the link's words stay.
    link({ href, tokens }) {
      return href.startsWith("../") && this.parser.parseInline(tokens);
    },
  },
});

function pageOf(source) {
  const body = markdown.parse(source);
  const title = /<h1[^>]*>(.*?)<\/h1>/.exec(body)?.[1].replace(/<[^>]*>/g, "") ?? "Manual";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Weir</title>
<link rel="icon" href="logo.svg">
<link rel="stylesheet" href="manual.css">
<nav><a href="../">Open the console</a><a href="README.html">All pages of the manual</a></nav>
<main>${body}</main>
</html>
`;
}

export function writeManual(folder) {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(DOCS)) {
    if (name.endsWith(".md")) {
      const page = pageOf(readFileSync(new URL(name, DOCS), "utf8"));
      writeFileSync(new URL(name.replace(/md$/, "html"), folder), page);
    } else if (/\.(png|svg)$/.test(name)) copyFileSync(new URL(name, DOCS), new URL(name, folder));
  }
  copyFileSync(new URL("src/app/logo.svg", import.meta.url), new URL("logo.svg", folder));
  writeFileSync(new URL("manual.css", folder), STYLES.map((file) => readFileSync(file, "utf8")).join("\n"));
}

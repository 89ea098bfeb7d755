const FENCED = /^( *)(`{3,})(\w*).*\n([^]*?)^\1\2 *$/gm;

/** The TypeScript blocks of a page. One that is quoted inside a longer fence is none. */
export function examplesIn(page) {
  return [...page.matchAll(FENCED)]
    .filter(([, , , language]) => language === "ts" || language === "typescript")
    .map((match) => ({ line: page.slice(0, match.index).split("\n").length, code: match[4] }));
}

/** The targets of a page's links and images, but for those on the web. */
export function relativeLinksIn(page) {
  const prose = page.replace(FENCED, "").replace(/`[^`]*`|\$\$[^]*?\$\$|\$[^$\n]*\$/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"/g)]
    .map(([, markdown, html]) => markdown ?? html)
    .filter((link) => !/^[a-z]+:/i.test(link));
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsIn(page) {
  return [...page.replace(FENCED, "").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import express from "express";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chunk, inPart, lines, TWO_PARTS } from "../support/books.js";
import { useChromium } from "../support/browser.js";
import { background, SERVING } from "../support/process.js";
import { binPath, folder, ROOT, sandbox, TANGLE } from "../support/sandbox.js";

const open = useChromium();
const textsOf = (locator) => locator.allTextContents();
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

describe("our own book", () => {
  const site = mkdtempSync(join(tmpdir(), "timeofday-site-"));
  const urlOf = (path) => `${pathToFileURL(site)}/${path}`;
  const pages = () => readdirSync(site, { recursive: true }).filter((name) => /\.html$/.test(name));
  beforeAll(() => void expect(folder(ROOT).tangle("weave", "--out", site).stderr).toBe(""));
  afterAll(() => rmSync(site, { recursive: true }));

  test("at 375 px no page scrolls sideways, and every link and image leads somewhere", async () => {
    const page = await open(urlOf("index.html"), { viewport: { width: 375, height: 700 } });
    const [targets, links] = [new Set(), new Set()];
    for (const url of pages().map(urlOf)) {
      await page.goto(url);
      const found = await page.evaluate(() => ({
        width: document.documentElement.scrollWidth,
        ids: [...document.querySelectorAll("[id]")].map(({ id }) => id),
        hrefs: [...document.links].map(({ href }) => href),
        broken: [...document.images].filter((image) => image.naturalWidth === 0).length,
      }));
      expect([url, found.width, found.broken]).toEqual([url, 375, 0]);
      expect(new Set(found.ids).size, url).toBe(found.ids.length);
      for (const target of [url, ...found.ids.map((id) => `${url}#${id}`)]) targets.add(target);
      for (const href of found.hrefs) if (href.startsWith("file:")) links.add(decodeURI(href));
    }
    expect(links.size).toBeGreaterThan(500);
    expect([...links].filter((link) => !targets.has(link))).toEqual([]);
  });

  test("under a URL prefix, Next leads through the book and search finds a chunk", async () => {
    const server = express().use("/a/b", express.static(site)).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const page = await open(`http://127.0.0.1:${server.address().port}/a/b/`);
    const missing = [];
    page.on("response", (response) => response.status() >= 400 && missing.push(response.url()));
    await page.getByText("Start reading").click();
    for (const title of ["Part 1: Write the contract", "Part 2: Tell the time"]) {
      await page.locator("[rel=next]").click();
      await page.getByRole("heading", { name: title, level: 1 }).waitFor();
    }
    await page.waitForLoadState();
    await page.keyboard.press("/");
    await page.keyboard.type("Refuse an UNKNOWN zone\n");
    await page.locator(".results a").first().click();
    expect(await page.locator(":target .name").textContent()).toBe("<<refuse an unknown zone>>=");
    expect(missing).toEqual([]);
  });

  test("a file's page is the file, highlighted", async () => {
    const page = await open(urlOf("woven/part-4.html"));
    await page.getByRole("link", { name: "src/configure.ts" }).click();
    await page.getByRole("button", { name: "Copy" }).click();
    expect(await clipboard(page)).toBe(folder(ROOT).read("src/configure.ts"));
    expect(await page.locator(".keyword").first().textContent()).toMatch(/^import/);
  });

  test.each(["light", "dark"])("in %s, text has a contrast of 4.5 to 1", async (colorScheme) => {
    const page = await open(urlOf("part-3-add-a-flag.html"), { colorScheme });
    const { worst, paper } = await page.evaluate(() => {
      const brightness = (color) =>
        color
          .match(/[\d.]+/g)
          .slice(0, 3)
          .map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4)
          .reduce((sum, value, n) => sum + value * [0.2126, 0.7152, 0.0722][n], 0.05);
      const behind = (node) => {
        const color = getComputedStyle(node).backgroundColor;
        return color.startsWith("rgb(") ? brightness(color) : behind(node.parentElement);
      };
      const ratios = [...document.querySelectorAll("body *")].map((node) => {
        const ratio = brightness(getComputedStyle(node).color) / behind(node);
        return Math.max(ratio, 1 / ratio);
      });
      return { worst: Math.min(...ratios), paper: behind(document.body) };
    });
    expect(worst).toBeGreaterThan(4.5);
    expect(paper > 0.5).toBe(colorScheme === "light");
  });

  test("the chosen theme lasts to the next page", async () => {
    const page = await open(urlOf("index.html"), { colorScheme: "light" });
    await page.getByRole("button", { name: "Dark" }).click();
    await page.goto(urlOf("introduction.html"));
    expect(await page.evaluate(() => getComputedStyle(document.body).colorScheme)).toBe("dark");
  });
});

function weave(files) {
  const box = sandbox(files);
  expect(box.tangle("weave").stderr).toBe("");
  return (path) => `${pathToFileURL(box.path("site"))}/${path}`;
}

describe("without JavaScript", () => {
  const BOOK = {
    ...TWO_PARTS,
    "docs/part-2b.md": inPart(2, chunk("app.txt", "<<greeting>>"), chunk("greeting", "for now")),
  };
  const read = (path) => open(weave(BOOK)(path), { javaScriptEnabled: false });
  const caption = (page) => page.locator(":target figcaption").textContent();

  test("a header says what a chunk does and where it lands, and leads to its kin", async () => {
    const page = await read("part-1.html");
    await page.locator(".reference").click();
    expect(await caption(page)).toBe("<<greeting>>= starts in app.txt");
    await page.locator(":target").getByText("next piece (part 2)").click();
    expect(await caption(page)).toBe("<<greeting>>:= replaces in app.txt");
    await page.locator(":target").getByText("next piece").click();
    expect(await caption(page)).toBe("<<greeting>>+= extends in app.txt");
    await page.locator(":target .ties").getByText("<<app.txt>>").first().click();
    expect(await caption(page)).toBe("<<app.txt>>= starts in app.txt");
  });

  test("a reference unfolds by keyboard, and leads to what is in force in its part", async () => {
    const page = await read("part-2b.html");
    expect(await page.locator(".unfolded").isVisible()).toBe(false);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    for (let step = 0; step < 5; step++) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    expect(await page.locator(".unfolded").innerText()).toBe("goodbye\nfor now");
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.press("Enter");
    expect(await caption(page)).toBe("<<greeting>>:= replaces in app.txt");
  });

  test("a replacement can be seen as a diff", async () => {
    const page = await read("part-2.html");
    await page.getByText("Compare with what it replaces").first().click();
    expect(await textsOf(page.locator("del:visible"))).toEqual(["hello"]);
    expect(await textsOf(page.locator("ins:visible"))).toEqual(["goodbye"]);
  });

  test("a part ends with its checkout and its changes, whose lines lead to the prose", async () => {
    const page = await read("part-2b.html");
    expect(await page.locator(".part-end kbd").textContent()).toBe("git checkout part-2");
    expect(await textsOf(page.locator(".changes summary"))).toEqual([
      "app.txt changed +4 −1",
      "new.txt added +1 −0",
      "old/draft.txt removed +0 −1",
    ]);
    await page.locator(".changes summary").first().click();
    await page.getByText("Read the whole file").first().click();
    await page.locator("#L2 a").click();
    expect(await caption(page)).toBe("<<greeting>>:= replaces in app.txt");
  });

  test("the index has every file and chunk", async () => {
    expect(await textsOf((await read("woven/index.html")).locator("dt"))).toEqual([
      ...["app.txt", "new.txt", "old/draft.txt", "shared.txt"],
      ...["<<app.txt>>", "<<greeting>>", "<<new.txt>>", "<<old/draft.txt>>", "<<shared.txt>>"],
    ]);
  });
});

test("copying takes a chunk's code alone, and a transcript's commands alone", async () => {
  const page = await open(
    weave({
      "docs/a.md":
        lines("```ts", "<<a.ts>>=", "f(<<an arg>>, '@<<');", "", "\tend", "@", "```") +
        lines("```console", "$ echo a \\", "  b", "a b", "$ ls", "a.ts", "```") +
        chunk("an arg", "1"),
    })("a.html"),
  );
  await page.locator(".fold summary").click();
  await page.locator(".copy").nth(0).click();
  expect(await clipboard(page)).toBe("f(<<an arg>>, '<<');\n\n\tend\n");
  await page.locator(".copy").nth(1).click();
  expect(await clipboard(page)).toBe("echo a \\\n  b\nls");
});

test("code, names, titles and searches stay text", async () => {
  const markup = 'a <img src=x onerror="throw 1"></script>&amp;';
  const urlOf = weave({
    "docs/book.yml": `title: '${markup}'\n`,
    "docs/a#?.md": `# \`${markup}\`\n\n${chunk('<b>#?"%.txt', `<<${markup}>>`)}${chunk(markup, markup)}`,
  });
  const page = await open(urlOf(`woven/search.html?q=${encodeURIComponent(markup)}`));
  const isClean = async () => expect(await page.locator("img, b").count()).toBe(0);
  await isClean();
  await page.locator(".results a").first().click();
  await page.locator(".chunk").first().waitFor();
  expect(await textsOf(page.locator(".name"))).toEqual(['<<<b>#?"%.txt>>=', `<<${markup}>>=`]);
  await isClean();
  await page.locator(".lands a").first().click();
  expect(await page.locator("#L1 code").textContent()).toBe(markup);
  await isClean();
});

test("with --serve, a save reloads the open page", async () => {
  const box = sandbox({ "docs/index.md": "# One\n" });
  const args = [TANGLE, "weave", "--serve", "--port", "0"];
  const server = background(process.execPath, args, { cwd: box.dir });
  const page = await open(await server.next(SERVING));
  box.write({ "docs/index.md": "# Two\n" });
  expect(await page.locator("h1#two").textContent()).toBe("Two");
});

test("on the service's docs page, Try it out returns the time", async () => {
  const server = background(process.execPath, [binPath("timeofday-server"), "--port", "0"]);
  const page = await open(`${await server.next(SERVING)}/timeofday/v1/docs`);
  await page.locator(".opblock-get .opblock-summary-control").click();
  await page.getByRole("button", { name: "Try it out" }).click();
  await page.getByPlaceholder("timezone").fill("Asia/Tokyo");
  await page.getByRole("button", { name: "Execute" }).click();
  const answer = await page.locator(".live-responses-table .highlight-code code").textContent();
  expect(JSON.parse(answer).timeofday).toMatch(/^\d{4}-\d\d-\d\d [\d:.]+ \+0900 JST$/);
});

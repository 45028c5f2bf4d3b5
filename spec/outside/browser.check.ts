// Needs Chromium, on the PATH or named by CHROMIUM: npm run test:browser
import { execSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect } from "chai";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { cli, ROOT } from "../support.js";

const PAGE_SCRIPT = `
  import { createToken } from "chevrotain";
  import { engineOf, Grammar, Reducer, rulesOf } from "chevrotain-passes";
  const Digits = createToken({ name: "Digits", pattern: /\\d+/ });
  class Numbers extends Grammar {
    static tokens = [Digits];
    static whitespace = / +/;
    root() { this.MANY(() => this.SUBRULE(this.item)); }
    item() { this.CONSUME(Digits); }
  }
  const { root, item } = rulesOf(Numbers);
  class Sum extends Reducer {
    handlers() {
      return super.handlers().on(item, ({ text }) => Number(text)).on(root, (_, values) => values.item.reduce((a, b) => a + b));
    }
  }
  const [{ column }] = Numbers.parse("1 x", { recover: true }).source.diagnostics;
  document.title = [new Sum().run(Numbers.parse("1 2 39")), column, engineOf(Numbers).name].join();`;

describe("in a browser", () => {
  let browser, server;
  before(async () => {
    const { outputFiles } = await build({
      stdin: { contents: PAGE_SCRIPT, resolveDir: ROOT },
      bundle: true,
      minify: true,
      write: false,
    });
    server = createServer(({ url }, response) => {
      const isScript = url === "/page.js";
      response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
      if (url === "/strict") response.setHeader("content-security-policy", "default-src 'self'");
      response.end(isScript ? outputFiles[0].text : '<script src="/page.js"></script>');
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const executablePath =
      process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim();
    browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  });
  after(async () => {
    await browser?.close();
    server?.close();
  });

  for (const [path, engine] of [
    ["open", "specialised"],
    ["strict", "chevrotain"],
  ]) {
    it(`the bundled core runs a grammar and a pass (${path} policy)`, async () => {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/${path}`);
      expect(await page.title()).to.equal(`42,3,${engine}`);
    });
  }

  it("a page of diagrams shows each rule, offline", async () => {
    const page = await browser.newPage({ offline: true });
    await page.setContent(cli("diagram scientific").stdout);
    expect(await page.locator("svg").count()).to.equal(11);
    expect((await page.locator("svg").first().boundingBox()).width).to.be.above(200);
  });
});

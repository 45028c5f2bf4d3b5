// Needs Neovim on the path. It runs headless, with the set-up that docs/editors.md shows.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { project, ROOT } from "../support.js";

const page = readFileSync(join(ROOT, "docs/editors.md"), "utf8");
const [, setUp] = /^```lua init\.lua\n([^]*?)^```$/m.exec(page);

/** What a user would do. Each step waits for its effect on the editor, and notes it. */
const STEPS = `
local seen = {}
local function await(what, test) assert(vim.wait(30000, test, 20), "No " .. what) end
local function text() return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\\n") end
local function change(what, action)
  local before = text()
  action()
  await(what, function() return text() ~= before end)
  seen[what] = text()
end

local ok, problem = pcall(function()
  vim.cmd("edit a.lox")
  vim.cmd("setlocal expandtab tabstop=4 shiftwidth=4")
  await("error", function() return #vim.diagnostic.get(0) > 0 end)
  local first = vim.diagnostic.get(0)[1]
  seen.error = { first.lnum, first.col, first.message }

  vim.fn.cursor(2, 1)
  vim.fn.search("twice")
  vim.lsp.buf.definition()
  await("definition", function() return vim.fn.line(".") == 1 end)
  seen.definition = vim.api.nvim_win_get_cursor(0)

  change("rename", function() vim.lsp.buf.rename("double") end)
  vim.cmd("2s/;/);/")
  await("end of the error", function() return #vim.diagnostic.get(0) == 0 end)
  change("format", vim.lsp.buf.format or vim.lsp.buf.formatting)
end)
if not ok then seen.problem = problem end
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")
`;

describe("Neovim", () => {
  it("shows an error, goes to a definition, renames and formats", function () {
    this.timeout(180_000);
    const source = 'fun twice(n){return n+n;}\nprint "😀"+twice("é";\n';
    const cwd = project({ "init.lua": setUp, "steps.lua": STEPS, "a.lox": source });
    const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((name) => [`XDG_${name}_HOME`, cwd]);
    const args = ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile steps.lua"];
    const env = { ...process.env, ...Object.fromEntries(homes) };
    const { status, stderr, error } = spawnSync("nvim", args, { cwd, env, timeout: 170_000 });
    expect(status, String(error ?? stderr)).to.equal(0);
    expect(JSON.parse(readFileSync(join(cwd, "seen.json"), "utf8"))).to.eql({
      // Neovim counts columns in bytes.
      error: [
        1,
        Buffer.byteLength('print "😀"+twice("é"'),
        'Expected ")" to close the "(" of line 2, but found ";"',
      ],
      definition: [1, 4],
      rename: 'fun double(n){return n+n;}\nprint "😀"+double("é";',
      format: 'fun double(n) {\n    return n + n;\n}\nprint "😀" + double("é");',
    });
  });
});

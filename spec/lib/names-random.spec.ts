// Compares Scopes with a resolver that follows the manual to the letter, however slowly.
import { expect } from "chai";
import fc from "fast-check";
import { isNode, tokensOf } from "../../lib/index.js";
import { BlockNames, Blocks, blocks } from "../fixtures/blocks.js";

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };

const name = fc.constantFrom("a", "b", "c");
const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join("."));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(" "));

function statements(depth, more) {
  const simple = [
    joined(fc.constantFrom("let", "var", "type"), name, "=", name, ";"),
    joined("var", name, ":", path, ";"),
    joined(path, ";"),
    ...more,
  ];
  const block = depth > 0 && joined("{", statements(depth - 1, more), "}");
  const nested = block
    ? [block, joined("fun", name, "(", name, ")", block), joined("module", name, block)]
    : [];
  return fc.array(fc.oneof(...simple, ...nested), { maxLength: 5 }).map((each) => each.join(" "));
}

/** Modules whose names nothing hides, and which open each other in any way. */
const use = joined("use", fc.constantFrom("m0", "m1", "m2", "m3"), ";");
const opening = fc
  .array(statements(1, [use, use]), { minLength: 5, maxLength: 5 })
  .map(([top, ...bodies]) => top + bodies.map((body, at) => `module m${at} { ${body} }`).join(""));
const skipping = statements(3, [joined("find", path, ";")]);

function nodesOf(node) {
  return [node, ...node.children.filter(isNode).flatMap(nodesOf)];
}

/** For each token that refers, the tokens of the declarations that it fits. */
function naive(tree) {
  const nodes = nodesOf(tree);
  const around = (node) => (node.is(blocks.block) || !node.parent ? node : around(node.parent));
  const chain = (scope) => [scope, ...(scope.parent ? chain(around(scope.parent)) : [])];
  const declared = nodes.flatMap((node) => {
    const { word, name: token, parameters = [], body } = node.fields;
    if (token === undefined) return [];
    const own = {
      token,
      scope: around(node),
      space: word?.image === "type",
      from: word?.image === "let" ? node.location.endOffset : -1,
      members: node.is(blocks.module) ? body : undefined,
    };
    return [
      own,
      ...parameters.map((each) => ({ token: each, scope: body, space: false, from: -1 })),
    ];
  });
  const named = ({ image }, space) =>
    declared.filter((each) => each.token.image === image && each.space === space);
  const opened = (scope) =>
    nodes
      .filter((node) => node.is(blocks.use) && around(node) === scope)
      .map((node) => named(node.fields.path.fields.names[0], false)[0].members);
  const members = (all, scope, seen) => {
    if (scope === undefined || seen.has(scope)) return [];
    seen.add(scope);
    const own = all.findLast((each) => each.scope === scope);
    return own ? [own] : opened(scope).flatMap((target) => members(all, target, seen));
  };
  const visible = (all, token, node) => {
    for (const scope of chain(around(node))) {
      const own = all.findLast((each) => each.scope === scope && each.from < token.startOffset);
      const seen = new Set();
      const found = own ? [own] : opened(scope).flatMap((target) => members(all, target, seen));
      if (found.length > 0) return found;
    }
    return [];
  };
  const isInside = ({ token }, scope) => tokensOf(scope).includes(token);
  const homeOf = (scope) => {
    const outermost = chain(scope).findLast((each) => each.parent?.is(blocks.module));
    return outermost ? around(outermost.parent) : scope;
  };
  const fits = (names, each, node) => {
    if (names.length === 0)
      return (
        chain(around(node)).includes(homeOf(each.scope)) && each.from < node.location.startOffset
      );
    const owner = named(names.at(-1), false).findLast(
      (other) => other.members && isInside(each, other.members),
    );
    return owner !== undefined && fits(names.slice(0, -1), owner, node);
  };

  const meanings = new Map();
  for (const node of nodes.filter((each) => each.is(blocks.path))) {
    const { names } = node.fields;
    if (node.parent.fields.word?.image === "find") {
      const all = named(names.at(-1), false).filter((each) => fits(names.slice(0, -1), each, node));
      const inScopes = chain(around(node)).map((scope) =>
        all.filter((each) => isInside(each, scope)),
      );
      meanings.set(names.at(-1), inScopes.find((found) => found.length > 0) ?? []);
      continue;
    }
    let found;
    for (const token of names) {
      const all = named(token, token === names.at(-1) && node.parent.fields.type === node);
      if (found === undefined) found = visible(all, token, node);
      else found = members(all, found.length === 1 ? found[0].members : undefined, new Set());
      meanings.set(token, found);
    }
  }
  return meanings;
}

const offsets = (declarations) =>
  declarations.map(({ token }) => token.startOffset).sort((a, b) => a - b);

describe("Scopes on random programs", () => {
  for (const [what, programs] of Object.entries({ opening, skipping })) {
    it(`agrees with a naive resolver on ${what}`, () => {
      const property = fc.property(programs, (text) => {
        const tree = Blocks.parse(text);
        const names = new BlockNames().run(tree);
        for (const [token, found] of naive(tree))
          expect(offsets(names.candidatesOf(token)), `at ${token.startOffset}`).to.eql(
            offsets(found),
          );
      });
      fc.assert(property, SETTINGS);
    });
  }

  it("lists as visible what a reference there finds", () => {
    const property = fc.property(opening, (text) => {
      const tree = Blocks.parse(text);
      const names = new BlockNames().run(tree);
      for (const node of nodesOf(tree).filter((each) => each.is(blocks.action))) {
        const [token] = tokensOf(node);
        const visible = names.visibleAt(token.startOffset);
        const namesakes = visible.filter((each) => each.name === token.image && !each.space);
        expect(offsets(namesakes)).to.eql(offsets(names.candidatesOf(token)));
      }
    });
    fc.assert(property, { ...SETTINGS, numRuns: SETTINGS.numRuns / 4 });
  });

  it("renames exactly where that changes no meaning and makes no duplicate", () => {
    const outcomes = new Set();
    const meaningsIn = (text) =>
      JSON.stringify([...naive(Blocks.parse(text)).values()].map((found) => offsets(found)));
    const newNames = fc.constantFrom("a", "b", "z");
    const property = fc.property(statements(3, []), fc.nat(), newNames, (text, pick, newName) => {
      const tree = Blocks.parse(text);
      const names = new BlockNames().run(tree);
      const target = names.declarations[pick % names.declarations.length];
      fc.pre(target !== undefined && target.name !== newName);
      const uses = [...naive(tree)].filter(([, found]) => found[0]?.token === target.token);
      const places = offsets([target, ...uses.map(([token]) => ({ token }))]);
      const edited = text.replace(/\w/g, (letter, at) => (places.includes(at) ? newName : letter));
      const isTaken = names.declarations.some(
        (each) =>
          each.name === newName && each.scope === target.scope && each.space === target.space,
      );
      const isSafe = !isTaken && meaningsIn(edited) === meaningsIn(text);
      outcomes.add(isSafe);
      if (isSafe) expect(names.rename(target, newName).map(({ offset }) => offset)).to.eql(places);
      else expect(() => names.rename(target, newName)).to.throw(/^Cannot rename/);
    });
    fc.assert(property, SETTINGS);
    expect(outcomes.size).to.equal(2);
  });
});

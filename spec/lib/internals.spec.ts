import { expect } from "chai";
import { CstParser, VERSION } from "chevrotain";
import { DefinitionError } from "../../lib/index.js";
import { checkInternals, INTERNALS, TESTED_VERSION } from "../../lib/parse/chevrotain/internals.js";

const changed = (members) => Object.assign(Object.create(CstParser.prototype), members);

describe("the check of Chevrotain's internals", () => {
  it("names the version that the specs run on", () => expect(VERSION).to.equal(TESTED_VERSION));

  it("takes that version", () => expect(() => checkInternals()).not.to.throw());

  for (const name of INTERNALS) {
    it(`names both versions if ${name} is gone`, () => {
      expect(() => checkInternals(changed({ [name]: undefined }), "13.9.0")).to.throw(
        DefinitionError,
        new RegExp(`13.9.0.*${name}.*${TESTED_VERSION}`),
      );
    });
  }

  it("finds lookahead functions that are kept in another way", () => {
    const orInternal = function (_, index) {
      return this.currRuleLookaheadFuncs[(7 << 8) | index]();
    };
    expect(() => checkInternals(changed({ orInternal }), "13.9.0")).to.throw(
      DefinitionError,
      "OR1",
    );
  });

  it("finds a DSL method that goes past its hook", () => {
    expect(() => checkInternals(changed({ CONSUME1() {} }), "13.9.0")).to.throw(
      DefinitionError,
      "CONSUME1",
    );
  });
});

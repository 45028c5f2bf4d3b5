// The statements that go by the names of items which they do not mention.
import { ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import {
  isNode,
  tokensOf,
  type Declaration,
  type Node,
  type Renaming,
} from "../../../lib/index.js";
import { hasSyntaxErrors, keyOf, rootOf } from "../programs.js";
import { prefixOfNamesIn } from "./system-members.js";
import type { Usage, Use } from "./uses.js";

const GOES_BY_NAMES = /^(?:CORR|CORRESPONDING|JSON|XML)\b/i;

export function objectionOfStatements(
  { declaration, newName, names }: Renaming,
  { uses, implied }: Usage,
): string | undefined {
  const keys = [declaration.name, newName].map((name) => name.toUpperCase());
  if (declaration.kind !== "data") return undefined;
  const byNode = new Map(
    names.declarations.flatMap((it) => (it.members ? [[it.members, it]] : [])),
  );
  const isUnder = ({ scope }: Declaration, group: Declaration | undefined): boolean => {
    const owner = scope && byNode.get(scope);
    return owner !== undefined && (owner === group || isUnder(owner, group));
  };
  const itemOf = (node: Node | undefined): Declaration | undefined =>
    node?.is(ibm.dataItem) ? names.declarationOf(node.fields.reference.fields.names[0]) : undefined;
  const namesakes = names.declarations.filter(
    (other) => other !== declaration && keys.includes(other.name.toUpperCase()),
  );
  const root = declaration.node && rootOf(declaration.node);
  const lacksItems = root !== undefined && lacksMember(root);
  const pairsUp = (own: Node | undefined, other: Node | undefined): boolean =>
    isUnder(declaration, itemOf(own)) &&
    (lacksItems || !itemOf(other) || namesakes.some((each) => isUnder(each, itemOf(other))));
  const doubtful =
    root && hasSyntaxErrors(root) && tokensOf(root).find((word) => GOES_BY_NAMES.test(word.image));
  if (doubtful)
    return `a syntax error may hide which items the ${keyOf(doubtful)} of line ${doubtful.startLine} goes by`;
  for (const use of uses.values()) {
    const { node, partner } = use;
    const isPaired = partner && (pairsUp(node, partner) || pairsUp(partner, node));
    // A change of case shows in a document, but not to CORRESPONDING.
    if (isPaired && keys[0] !== keys[1])
      return `the CORRESPONDING of line ${node.location.startLine} pairs items by their names`;
    if (isDocumented(use) && (itemOf(node) === declaration || isUnder(declaration, itemOf(node))))
      return `the statement of line ${node.location.startLine} has its name in a document`;
  }
  const hidden = keys[0] === keys[1] ? undefined : implied.find(({ name }) => keys.includes(name));
  return hidden && `the statement of line ${hidden.node.location.startLine} uses ${hidden.name}`;
}

/** Whether an item is turned into JSON or XML, or is filled from JSON. */
function isDocumented({ node }: Use): boolean {
  const { parent } = node;
  if (parent?.is(ibm.jsonParseStatement)) return parent.fields.into === node;
  const statement = parent?.as(ibm.jsonGenerateStatement) ?? parent?.as(ibm.xmlGenerateStatement);
  return statement?.fields.from === node;
}

/** Whether a member of the program's own is missing from the data division. */
function lacksMember(node: Node): boolean {
  if (node.is(ibm.missingCopy)) return prefixOfNamesIn(node) === undefined;
  return !node.is(ibm.procedure) && node.children.filter(isNode).some(lacksMember);
}

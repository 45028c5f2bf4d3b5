export { checkFormatter, type FormatterCheck } from "./formatter.js";
export { sentences, type SentenceOptions } from "./sentences.js";
export { passSuite, type Case, type Suite, type SuiteOptions, type Unreached } from "./suite.js";
export { treeNotation } from "./tree-notation.js";

/** What cannot name a variable or a parameter, and what every object has already. */
const RESERVED = (
  "arguments await break case catch class const continue debugger default delete do else enum eval " +
  "export extends false finally for function if implements import in instanceof interface let new " +
  "null package private protected public return static super switch this throw true try typeof var " +
  "void while with yield constructor hasOwnProperty isPrototypeOf propertyIsEnumerable " +
  "toLocaleString toString valueOf"
).split(" ");

/** CUSTOMER-NO gives customerNo, and 1ST-BASE gives _1stBase. */
export function camelCase(name: string): string {
  const words = name
    .toLowerCase()
    .split(/[^\p{ID_Continue}]|_/u)
    .filter((word) => word !== "");
  const joined = words.map((word, index) => (index === 0 ? word : upperFirst(word))).join("");
  return /^\p{ID_Start}/u.test(joined) ? joined : `_${joined}`;
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Hands out distinct identifiers. A name that is taken gets `_2`, `_3`; a reserved one `_`. */
export class Identifiers {
  private readonly taken: Set<string>;
  private readonly next = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  /** `forms` gives every identifier that is made from the name. All of them must be free. */
  claim(wanted: string, forms: (name: string) => readonly string[] = (name) => [name]): string {
    let name = RESERVED.includes(wanted) ? `${wanted}_` : wanted;
    let number = this.next.get(wanted) ?? 2;
    while (forms(name).some((form) => this.taken.has(form))) name = `${wanted}_${number++}`;
    this.next.set(wanted, number);
    for (const form of forms(name)) this.taken.add(form);
    return name;
  }
}

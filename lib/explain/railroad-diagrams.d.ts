declare module "railroad-diagrams" {
  /** An SVG element. Its text content is escaped when it is turned into a string. */
  export interface Item {
    readonly attrs: Record<string, string>;
    toString(): string;
  }

  const railroad: {
    Diagram(...items: Item[]): Item;
    Sequence(...items: Item[]): Item;
    Choice(normal: number, ...items: Item[]): Item;
    Optional(item: Item): Item;
    OneOrMore(item: Item, separator?: Item): Item;
    Terminal(text: string): Item;
    NonTerminal(text: string): Item;
    Comment(text: string): Item;
    Skip(): Item;
  };
  export default railroad;
}

/** IBM code page 037, sixteen bytes to a row. */
const CP037 = [
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f",
  "\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f",
  "\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07",
  "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a",
  " \xa0âäàáãåçñ¢.<(+|",
  "&éêëèíîïìß!$*);¬",
  "-/ÂÄÀÁÃÅÇÑ¦,%_>?",
  "øÉÊËÈÍÎÏÌ`:#@'=\"",
  "Øabcdefghi«»ðýþ±",
  "°jklmnopqrªºæ¸Æ¤",
  "µ~stuvwxyz¡¿ÐÝÞ®",
  "^£¥·©§¶¼½¾[]¯¨´×",
  "{ABCDEFGHI\xadôöòóõ",
  "}JKLMNOPQR¹ûüùúÿ",
  "\\÷STUVWXYZ²ÔÖÒÓÕ",
  "0123456789³ÛÜÙÚ\x9f",
].join("");

export const LATIN1 = String.fromCharCode(...Array.from({ length: 256 }, (_, byte) => byte));

/** A table of characters by byte, with some of them replaced. */
export function changed(base: string, changes: Readonly<Record<number, string>>): string {
  return Object.assign(base.split(""), changes).join("");
}

/** Page 037 with the euro sign. The national pages 1141 to 1149 each move some of its characters. */
const CP1140 = changed(CP037, { 0x9f: "€" });

// prettier-ignore
const CODE_PAGES: ReadonlyMap<string, string> = new Map([
  ["037", CP037],
  ["273", changed(CP037, {
    0x43: "{", 0x4a: "Ä", 0x4f: "!", 0x59: "~", 0x5a: "Ü", 0x5f: "^", 0x63: "[",
    0x6a: "ö", 0x7c: "§", 0xa1: "ß", 0xb0: "¢", 0xb5: "@", 0xba: "¬", 0xbb: "|",
    0xc0: "ä", 0xcc: "¦", 0xd0: "ü", 0xdc: "}", 0xe0: "Ö", 0xec: "\\", 0xfc: "]",
  })],
  ["500", changed(CP037, {
    0x4a: "[", 0x4f: "!", 0x5a: "]", 0x5f: "^", 0xb0: "¢", 0xba: "¬", 0xbb: "|",
  })],
  ["1047", changed(CP037, {
    0x5f: "^", 0xad: "[", 0xb0: "¬", 0xba: "Ý", 0xbb: "¨", 0xbd: "]",
  })],
  ["1140", CP1140],
  ["1141", changed(CP1140, {
    0x43: "{", 0x4a: "Ä", 0x4f: "!", 0x59: "~", 0x5a: "Ü", 0x5f: "^", 0x63: "[", 0x6a: "ö",
    0x7c: "§", 0xa1: "ß", 0xb0: "¢", 0xb5: "@", 0xba: "¬", 0xbb: "|", 0xc0: "ä", 0xcc: "¦",
    0xd0: "ü", 0xdc: "}", 0xe0: "Ö", 0xec: "\\", 0xfc: "]",
  })],
  ["1142", changed(CP1140, {
    0x47: "}", 0x4a: "#", 0x4f: "!", 0x5a: "€", 0x5b: "Å", 0x5f: "^", 0x67: "$", 0x6a: "ø",
    0x70: "¦", 0x7b: "Æ", 0x7c: "Ø", 0x80: "@", 0x9c: "{", 0x9e: "[", 0x9f: "]", 0xa1: "ü",
    0xb0: "¢", 0xba: "¬", 0xbb: "|", 0xc0: "æ", 0xd0: "å", 0xdc: "~",
  })],
  ["1143", changed(CP1140, {
    0x43: "{", 0x47: "}", 0x4a: "§", 0x4f: "!", 0x51: "`", 0x5a: "€", 0x5b: "Å", 0x5f: "^",
    0x63: "#", 0x67: "$", 0x6a: "ö", 0x71: "\\", 0x79: "é", 0x7b: "Ä", 0x7c: "Ö", 0x9f: "]",
    0xa1: "ü", 0xb0: "¢", 0xb5: "[", 0xba: "¬", 0xbb: "|", 0xc0: "ä", 0xcc: "¦", 0xd0: "å",
    0xdc: "~", 0xe0: "É", 0xec: "@",
  })],
  ["1144", changed(CP1140, {
    0x44: "{", 0x48: "\\", 0x4a: "°", 0x4f: "!", 0x51: "]", 0x54: "}", 0x58: "~", 0x5a: "é",
    0x5f: "^", 0x6a: "ò", 0x79: "ù", 0x7b: "£", 0x7c: "§", 0x90: "[", 0xa1: "ì", 0xb0: "¢",
    0xb1: "#", 0xb5: "@", 0xba: "¬", 0xbb: "|", 0xc0: "à", 0xcd: "¦", 0xd0: "è", 0xdd: "`",
    0xe0: "ç",
  })],
  ["1145", changed(CP1140, {
    0x49: "¦", 0x4a: "[", 0x5a: "]", 0x69: "#", 0x6a: "ñ", 0x7b: "Ñ", 0xa1: "¨", 0xb0: "¢",
    0xba: "^", 0xbb: "!", 0xbd: "~",
  })],
  ["1146", changed(CP1140, {
    0x4a: "$", 0x5b: "£", 0xa1: "¯", 0xb0: "¢", 0xb1: "[", 0xba: "^", 0xbc: "~",
  })],
  ["1147", changed(CP1140, {
    0x44: "@", 0x48: "\\", 0x4a: "°", 0x4f: "!", 0x51: "{", 0x54: "}", 0x5a: "§", 0x5f: "^",
    0x6a: "ù", 0x79: "µ", 0x7b: "£", 0x7c: "à", 0x90: "[", 0xa0: "`", 0xa1: "¨", 0xb0: "¢",
    0xb1: "#", 0xb5: "]", 0xba: "¬", 0xbb: "|", 0xbd: "~", 0xc0: "é", 0xd0: "è", 0xdd: "¦",
    0xe0: "ç",
  })],
  ["1148", changed(CP1140, {
    0x4a: "[", 0x4f: "!", 0x5a: "]", 0x5f: "^", 0xb0: "¢", 0xba: "¬", 0xbb: "|",
  })],
  ["1149", changed(CP1140, {
    0x4a: "Þ", 0x4f: "!", 0x5a: "Æ", 0x5f: "Ö", 0x79: "ð", 0x7c: "Ð", 0x8c: "`", 0x8e: "{",
    0x9c: "}", 0x9e: "]", 0xa1: "ö", 0xac: "@", 0xae: "[", 0xb0: "¢", 0xba: "¬", 0xbb: "|",
    0xbe: "\\", 0xc0: "þ", 0xcc: "~", 0xd0: "æ", 0xe0: "´", 0xec: "^",
  })],
  ["1252", LATIN1.slice(0, 128) + "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ" + LATIN1.slice(160)],
  ["latin1", LATIN1],
  ["ascii", LATIN1.slice(0, 128)],
]);

/**
 * The characters of a one-byte code page, indexed by byte: the EBCDIC pages 037, 273, 500, 1047
 * and 1140 to 1149, Windows-1252, Latin-1, or ASCII, which has only 128. Takes `cp037`, `IBM-37` and
 * the like.
 */
export function codePage(name: string): string | undefined {
  const key = name.toLowerCase().replace(/^(?:cp|ibm|ebcdic|windows)[-_]?0*(?=\d)/, "");
  return CODE_PAGES.get(
    key === "ebcdic" || key === "37" ? "037" : key === "iso-8859-1" ? "latin1" : key,
  );
}

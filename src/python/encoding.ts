import { isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";

/** How a file's text is stored, so that it can be written back the same way. */
export interface Encoding {
  name: string;
  bom: boolean;
  /** Neither valid UTF-8 nor declared: read as Latin-1, which keeps every byte but may misread letters. */
  guessed: boolean;
}

export const UTF8: Encoding = { name: "utf-8", bom: false, guessed: false };
export const UNDECLARED: Encoding = { name: "latin1", bom: false, guessed: true };

const BYTE_ORDER_MARKS: [name: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Names that Python knows and iconv-lite spells differently. */
const PYTHON_ALIASES: Record<string, string> = {
  latin: "latin1",
  u8: "utf-8",
  utf: "utf-8",
  ujis: "euc-jp",
  mskanji: "cp932",
  uhc: "cp949",
  maccyrillic: "cp10007",
  mbcs: "latin1",
};

const CODING_LINE = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;
const CODING_LINE_WINDOW = 1024;

function iconv(): typeof import("iconv-lite") {
  return createRequire(import.meta.url)("iconv-lite");
}

/** The encoding that a byte-order mark, or the zero bytes of UTF-16 without one, gives away. */
export function markedEncoding(bytes: Buffer): Encoding | undefined {
  const first = bytes[0] ?? 1;
  if (first > 0 && first < 0xef && bytes[1] !== 0) return undefined;
  for (const [name, mark] of BYTE_ORDER_MARKS) {
    if (mark.every((byte, index) => bytes[index] === byte)) return { name, bom: true, guessed: false };
  }
  if (bytes.length < 4 || bytes.length % 2 !== 0) return undefined;
  if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return { name: "utf-16le", bom: false, guessed: false };
  if (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return { name: "utf-16be", bom: false, guessed: false };
  return undefined;
}

/** The encoding named by a PEP 263 coding line, unless it is unknown or cannot hold that line. */
export function declaredEncoding(bytes: Buffer): Encoding | undefined {
  const first = bytes[0] ?? 0;
  if (first > 0x23 || first === 0x22) return undefined;
  const declared = CODING_LINE.exec(bytes.toString("latin1", 0, CODING_LINE_WINDOW))?.[1];
  if (!declared) return undefined;
  const plain = declared
    .toLowerCase()
    .replace(/-(unix|dos|mac)$/, "")
    .replace(/[-_.]/g, "");
  const name = Object.hasOwn(PYTHON_ALIASES, plain) ? (PYTHON_ALIASES[plain] as string) : plain;
  if (/^(utf|ucs|unicode|cesu|base64|hex)/.test(name)) return undefined;
  if (/^(us)?ascii$/.test(name)) return isAscii(bytes) ? { name: "ascii", bom: false, guessed: false } : undefined;
  if (/^((iso)?latin1|iso88591)$/.test(name)) return { name: "latin1", bom: false, guessed: false };
  return iconv().encodingExists(name) ? { name, bom: false, guessed: false } : undefined;
}

function isNative(name: string): name is "utf-8" | "latin1" | "ascii" {
  return name === "utf-8" || name === "latin1" || name === "ascii";
}

export function decode(bytes: Buffer, encoding: Encoding): string {
  const text = isNative(encoding.name)
    ? bytes.toString(encoding.name)
    : iconv().decode(bytes, encoding.name, { stripBOM: false });
  return encoding.bom ? text.slice(1) : text;
}

/** Undefined when the encoding cannot hold the text. */
export function encode(text: string, encoding: Encoding): Buffer | undefined {
  const marked = encoding.bom ? `\ufeff${text}` : text;
  const bytes = isNative(encoding.name)
    ? Buffer.from(marked, encoding.name)
    : iconv().encode(marked, encoding.name, { addBOM: false });
  return decode(bytes, encoding) === text ? bytes : undefined;
}

/** Reads a text file that has no coding line: settings, layouts, documentation. */
export function decodeText(bytes: Buffer): { text: string; encoding: Encoding } {
  const marked = markedEncoding(bytes) ?? UTF8;
  const encoding = marked.name === "utf-8" && !isUtf8(bytes) ? UNDECLARED : marked;
  return { text: decode(bytes, encoding), encoding };
}

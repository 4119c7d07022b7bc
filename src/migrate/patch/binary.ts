import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";

const BASE_85 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";
const LINE_LENGTHS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

function blobId(content: Buffer | undefined): string {
  return content ? createHash("sha1").update(`blob ${content.length}\0`).update(content).digest("hex") : "0".repeat(40);
}

function encodeLine(bytes: Buffer): string {
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  let line = LINE_LENGTHS.charAt(bytes.length - 1);
  for (let offset = 0; offset < padded.length; offset += 4) {
    const word = padded.readUInt32BE(offset);
    for (let unit = 85 ** 4; unit >= 1; unit /= 85) line += BASE_85.charAt(Math.floor(word / unit) % 85);
  }
  return `${line}\n`;
}

function literal(content: Buffer = Buffer.alloc(0)): string {
  const packed = deflateSync(content);
  const lines: string[] = [];
  for (let offset = 0; offset < packed.length; offset += LINE_LENGTHS.length) {
    lines.push(encodeLine(packed.subarray(offset, offset + LINE_LENGTHS.length)));
  }
  return `literal ${content.length}\n${lines.join("")}\n`;
}

/** git applies a binary patch only with both blob ids in full. The second half serves `git apply -R`. */
export function binaryPatch(before: Buffer | undefined, after: Buffer | undefined): string {
  return `index ${blobId(before)}..${blobId(after)}\nGIT binary patch\n${literal(after)}${literal(before)}`;
}

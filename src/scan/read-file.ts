import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { badInput } from "../errors.js";
import { LIMITS } from "../limits.js";

function fill(descriptor: number, bytes: Buffer): number {
  let length = 0;
  for (let count = 1; count > 0 && length < bytes.length; length += count) {
    count = readSync(descriptor, bytes, length, bytes.length - length, length);
  }
  return length;
}

/** The bytes are put in `room` if they fit. */
export function readWholeFile(path: string, room?: Buffer): Buffer {
  const descriptor = openSync(path, constants.O_RDONLY);
  try {
    const filled = room ? fill(descriptor, room) : 0;
    if (room && filled < room.length) return room.subarray(0, filled);
    const { size } = fstatSync(descriptor);
    if (size > LIMITS.fileBytes) throw badInput(`is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
    const bytes = Buffer.allocUnsafe(size);
    const length = fill(descriptor, bytes);
    return length < size ? bytes.subarray(0, length) : bytes;
  } finally {
    closeSync(descriptor);
  }
}

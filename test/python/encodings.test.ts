import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { Source } from "../../src/python/source.js";

test.each([
  ["utf-8", "", "é表"],
  ["utf-8", "\ufeff", "é表"],
  ["utf-16le", "\ufeff", "é表"],
  ["utf-16be", "\ufeff", "é表"],
  ["utf-16le", "", "é表"],
  ["utf-32le", "\ufeff", "é表"],
  ["latin1", "", "é"],
  ["latin1", "# -*- coding: latin-1-unix -*-\n", "é"],
  ["cp1252", "#!/usr/bin/python\r\n# vim: set fileencoding=cp1252 :\r\n", "€"],
  ["koi8-r", "\n# coding=koi8_r\n", "я"],
  ["macroman", "# coding: mac_roman\r", "é"],
  // Its second byte is a backslash.
  ["shiftjis", "# coding: shift_jis\n", "表"],
  ["utf-8", "x = 1\n# coding: latin-1\n", "é"],
  ["utf-8", "#\n#\n# coding: latin-1\n", "é"],
  ["utf-8", "# coding: utf-16\n", "é"],
  ["utf-8", "# encoding: hex\n", "é"],
  ["utf-8", "# coding: constructor\n", "é"],
])("%s after %j is read, and stored the same way", (encoding, head, letters) => {
  const stored = (name: string) => iconv.encode(`${head}${name} = "${letters}"\n`, encoding, { addBOM: false });
  const source = new Source(stored("old"));
  expect(source.text).toBe(`${head.replace("\ufeff", "")}old = "${letters}"\n`);
  expect(source.store(source.text.replace("old", "new"))).toEqual(stored("new"));
});

test("stray bytes behind a UTF-8 mark survive", () => {
  const stored = (name: string) => Buffer.from(`\xef\xbb\xbfimport ${name} # \xe9\n`, "latin1");
  const source = new Source(stored("old"));
  expect(source.store(source.text.replace("old", "new"))).toEqual(stored("new"));
});

test("text that the encoding cannot hold, or bytes that it cannot read, are not stored", () => {
  expect(new Source(Buffer.from("# coding: latin-1\n")).store("表")).toBeUndefined();
  expect(new Source(Buffer.from("# coding: shift_jis\n# \x81\n", "latin1")).store("x")).toBeUndefined();
});

test("lines end in LF, CRLF or CR, but not in a form feed", () => {
  const source = new Source(Buffer.from("a\r\nb\rc\fd\ne"));
  const offsets = [..."abcde"].map((letter) => source.text.indexOf(letter));
  expect(offsets.map((at) => source.lineOf(at))).toEqual([1, 2, 3, 3, 4]);
  expect(offsets.map((at) => source.newlineAt(at))).toEqual(["\r\n", "\r", "\n", "\n", "\r\n"]);
});

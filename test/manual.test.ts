import { expect, test } from "vitest";
import { PAGES, pageText, replayed } from "../scripts/transcript.js";

test.skipIf(process.platform === "win32").each(PAGES)("%s shows what its commands print", (page) => {
  expect(pageText(page)).toContain("billing.tax.rate");
  expect(replayed(page), "If the change is meant, run: npm run transcripts").toBe(pageText(page));
});

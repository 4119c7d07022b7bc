import { expect, test } from "vitest";
import { ask, failureOf, open } from "../support/in-process.js";

const SHOP = {
  "shop/__init__.py": "",
  "shop/orders.py": "import os\n\ndef total(): pass\n",
  "shop/views.py": "",
  "lib/helpers.py": "",
};

test.each([
  ["shop.ordres", "shop.orders"],
  ["shpo", "shop"],
  ["colections", "collections"],
  ["from shop.orders import totl", "total"],
  ["from shop import veiws", "views"],
  ["shop.zebra", null],
])("%s suggests %s", (query, suggestion) => {
  expect(ask(open(SHOP), query).suggestion).toBe(suggestion);
});

test.each([
  ["orders", "try --strategy implicit-relative"],
  ["urllib2", "a standard module in Python 2"],
  ["helpers", "--root lib"],
  ["shop.orders.total", "use from shop.orders import total"],
  ["requests", "name one with --python"],
])("the miss of %s says: %s", (query, hint) => {
  expect(ask(open(SHOP), query, { from: "shop.views" })).toMatchObject({
    status: "not-found",
    hint: expect.stringContaining(hint),
  });
});

test("a miss under scoped-path points to --via", () => {
  expect(ask(open(SHOP, { strategy: "scoped-path" }), "X11", { from: "shop.views" }).hint).toContain("--via");
});

test("a relative import that climbs too far fails in Python's words", () => {
  expect(ask(open(SHOP), "from .. import x", { from: "shop/views.py" }).reason).toBe(
    "attempted relative import beyond top-level package",
  );
});

test.each([
  ["", undefined, "the query is empty"],
  ["from shop import", undefined, "is not a valid import statement"],
  ["shop.class", undefined, "class is a keyword"],
  ["shop/order.py", undefined, "there is no file shop/order.py"],
  ["shop/orders.py:2", undefined, "shop/orders.py:2 holds no import"],
  ["os", "shop.gone", "there is no module or file named shop.gone"],
])("the query %j from %s is bad input", (query, from, message) => {
  expect(failureOf(() => ask(open(SHOP), query, { from }))).toMatchObject({
    exitCode: 2,
    message: expect.stringContaining(message),
  });
});

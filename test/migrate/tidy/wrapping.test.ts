import { expect, test } from "vitest";
import { ruff, written } from "./support.js";

const BLACK = { "pyproject.toml": "[tool.black]\nline-length = 40\n" };
const FLAKE8 = { ".flake8": "[flake8]\nmax-line-length = 40\n" };
const RUFF = ruff("", "line-length = 40");

const rewritten = (settings, code, moves) =>
  written({ ...settings, "main.py": `import shop.mail\nfrom unittest.mock import patch\n${code}\n` }, { moves })
    .split("\n")
    .slice(2, -1)
    .join("\n");

// Each result is what black makes of the rewritten line.
test.for([
  ["x = shop.mail.send(first, second, z)", "x = shop.notify.mail.send(\n    first, second, z\n)"],
  ["f(\n    shop.mail.send, first, second, z\n)", "f(\n    shop.notify.mail.send,\n    first,\n    second,\n    z,\n)"],
  ["shop.mail.send(first)  # by the post", "shop.notify.mail.send(\n    first\n)  # by the post"],
  ["x = shop.mail.send(a).b(c).d(e).f(g)", "x = (\n    shop.notify.mail.send(a)\n    .b(c)\n    .d(e)\n    .f(g)\n)"],
  ["the_default_sender = shop.mail.send", "the_default_sender = (\n    shop.notify.mail.send\n)"],
  ["senders = [shop.mail.send, other_one]", "senders = [\n    shop.notify.mail.send,\n    other_one,\n]"],
  ['with patch("shop.mail.send") as sent:\n    pass', 'with patch(\n    "shop.notify.mail.send"\n) as sent:\n    pass'],
  [
    "if ok and shop.mail.send and not late:\n    pass",
    "if (\n    ok\n    and shop.notify.mail.send\n    and not late\n):\n    pass",
  ],
  ["def f(first, sender=shop.mail.send):\n    pass", "def f(\n    first, sender=shop.notify.mail.send\n):\n    pass"],
  ["x = shop.mail.send(first, second, z)  # noqa", "x = shop.notify.mail.send(  # noqa\n    first, second, z\n)"],
])("a line that grows is wrapped: %s", ([before, after]) => {
  expect(rewritten(BLACK, before)).toBe(after);
});

test("what now fits is joined, unless a trailing comma holds it open", () => {
  const [loose, held] = ["", ","].map((comma) => `x = shop.mail.send(\n    the_first_of_the_many${comma}\n)`);
  expect(rewritten(BLACK, loose, ["shop.mail=shop.m"])).toBe("x = shop.m.send(the_first_of_the_many)");
  expect(rewritten(BLACK, held, ["shop.mail=shop.m"])).toBe(held.replace("mail", "m"));
});

test.for([
  {
    case: "items under a bracket follow it",
    settings: FLAKE8,
    before: "shop.mail.send(one,\n               two)",
    after: "shop.notify.mail.send(one,\n                      two)",
  },
  {
    case: "filled lines stay filled",
    settings: FLAKE8,
    before: "f(shop.mail.send, first, second, z,\n  last)",
    after: "f(shop.notify.mail.send, first, second,\n  z,\n  last)",
  },
  {
    case: "a docstring flows on",
    settings: RUFF,
    before: 'def f():\n    """Go.\n\n    See :func:`shop.mail.send` for the\n    rest of it.\n    """',
    after: 'def f():\n    """Go.\n\n    See :func:`shop.notify.mail.send`\n    for the rest of it.\n    """',
  },
  {
    case: "a comment flows on",
    settings: RUFF,
    before: "# Uses `shop.mail.send` when it can.",
    after: "# Uses `shop.notify.mail.send` when it\n# can.",
  },
  {
    case: "an example is excused after its string",
    settings: RUFF,
    before: 'def f():\n    """\n    >>> from shop.mail import a, send\n    """',
    after: 'def f():\n    """\n    >>> from shop.notify.mail import a, send\n    """  # noqa: E501',
  },
  {
    case: "a name that cannot be divided is excused",
    settings: FLAKE8,
    before: 'patch(\n    "shop.mail.send.with_a_long_name"\n)',
    after: 'patch(\n    "shop.notify.mail.send.with_a_long_name"  # noqa: E501\n)',
  },
  {
    case: "ruff needs no excuse for a single word",
    settings: RUFF,
    before: 'patch(\n    "shop.mail.send.with_a_long_name"\n)',
    after: 'patch(\n    "shop.notify.mail.send.with_a_long_name"\n)',
  },
  {
    case: "no comma follows *args, which Python 2 forbids",
    settings: FLAKE8,
    before: "f(\n    shop.mail.send, first, second, *z\n)",
    after: "f(\n    shop.notify.mail.send,\n    first,\n    second,\n    *z\n)",
  },
  {
    case: "a value goes below its key",
    settings: FLAKE8,
    before: "f(\n    sender=shop.mail.send.with_name,\n)",
    after: "f(\n    sender=(\n        shop.notify.mail.send.with_name\n    ),\n)",
  },
  {
    case: "pylint's limit counts",
    settings: { ".pylintrc": "[FORMAT]\nmax-line-length=40\n" },
    before: "x = shop.mail.send(first, second, z)",
    after: "x = shop.notify.mail.send(\n    first, second, z\n)",
  },
])("$case", ({ settings, before, after }) => {
  expect(rewritten(settings, before)).toBe(after);
});

test.for([
  ["no limit is stated", {}, `x = shop.mail.send(${"argument, ".repeat(9)}z)`],
  ["it was too long already", FLAKE8, "x = shop.mail.send(first, second, third, fourth)"],
  ["the formatter is off", BLACK, "# fmt: off\nx = shop.mail.send(first, second, z)"],
])("a long line stays when %s", ([, settings, code]) => {
  expect(rewritten(settings, code)).toBe(code.replace("shop.mail", "shop.notify.mail"));
});

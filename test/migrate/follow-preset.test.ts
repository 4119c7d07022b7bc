import { expect, test } from "vitest";
import { TomlFile } from "../../src/formats/toml-file.js";
import { PYTHON3_LAYOUT } from "../../src/migrate/follow/python3-layout.js";
import { entriesOf } from "../../src/migrate/moves/layout-file.js";
import { run } from "../support/project.js";
import { PYTHON2, PYTHON3 } from "../support/python.js";
import { plan } from "./support.js";

const preset = (code, files = {}) => plan({ "main.py": code, ...files }, [], { follow: true, preset: "python3" });

const RULES = entriesOf(new TomlFile("python3", () => Buffer.from(PYTHON3_LAYOUT))).map(({ table, from, to }) => ({
  from,
  to: table === "modules" ? `${to}:${from.split(":")[1]}` : to,
}));

/** An import may fail for want of a C library, or of Windows. */
const MISSING = `
import importlib, sys, warnings
warnings.simplefilter("ignore")
for target in sys.argv[1:]:
    module, _, name = target.partition(":")
    try:
        found = importlib.import_module(module)
    except ImportError as error:
        if not any(word in str(error) for word in ("_tkinter", "libtk", "gdbm", "winreg")): print(target)
    else:
        if name and not hasattr(found, name): print(target)
`;

function missingIn(python, targets) {
  const { status, stdout, stderr } = run(python, ["-c", MISSING, ...targets], ".");
  expect(status, stderr).toBe(0);
  return stdout.split("\n").filter(Boolean);
}

test("Python 3 has every target, but for those that a later version removed", () => {
  const removedLater = /_dummy_thread|tkinter\.tix|URLopener|ByteString/;
  const targets = RULES.map(({ to }) => to);
  expect(targets.length).toBeGreaterThan(150);
  expect(missingIn(PYTHON3, targets).filter((target) => !removedLater.test(target))).toEqual([]);
});

test.skipIf(!PYTHON2)("Python 2.7 has every old name, but for the classes that came to collections later", () => {
  const cameLater = /^collections:(?:Async|Awaitable|ByteString|Collection|Coroutine|Generator|Reversible)/;
  const names = RULES.map(({ from }) => from).filter((name) => !cameLater.test(name));
  expect(missingIn(PYTHON2, names)).toEqual([]);
});

test.for([
  [
    "import urllib\nurllib.quote(urllib.urlopen(x))\n",
    "import urllib.parse\nimport urllib.request\nurllib.parse.quote(urllib.request.urlopen(x))\n",
  ],
  [
    "from urllib2 import HTTPError, urlopen\n",
    "from urllib.error import HTTPError\nfrom urllib.request import urlopen\n",
  ],
  [
    "from collections import Mapping, OrderedDict\n",
    "from collections.abc import Mapping\nfrom collections import OrderedDict\n",
  ],
  [
    "from email.MIMEText import MIMEText\nimport email.utils\n",
    "from email.mime.text import MIMEText\nimport email.utils\n",
  ],
  ['import mock\nmock.patch("httplib.HTTPConnection")\n', 'import mock\nmock.patch("http.client.HTTPConnection")\n'],
  [
    "try:\n import Tkinter\nexcept ImportError:\n pass\n",
    "try:\n import tkinter as Tkinter\nexcept ImportError:\n pass\n",
  ],
  [
    "try:\n from cStringIO import StringIO\nexcept ImportError:\n from StringIO import StringIO\n",
    "try:\n from io import StringIO\nexcept ImportError:\n from io import StringIO\n",
  ],
])("rewrites %j, once", ([code, expected]) => {
  const { text, notes } = preset(code);
  expect([text("main.py"), notes]).toEqual([expected, []]);
  expect(preset(expected).migration.changes.files).toEqual([]);
});

test.for([
  "try:\n from collections.abc import Mapping\nexcept ImportError:\n from collections import Mapping\n",
  "try:\n import cPickle as pickle\nexcept ImportError:\n import pickle\n",
  "import sys\nif sys.version_info < (3,):\n from urllib import quote\n import httplib\n",
  "from compat import PY2\nif PY2:\n import urllib2\n urllib2.urlopen(x)\n",
  '"""See ``Queue.get`` and ``thread.join``."""\nimport queue\n',
])("leaves %j", (code) => {
  const { migration, notes } = preset(code);
  expect([migration.changes.files, notes]).toEqual([[], []]);
});

test("reports what has no successor, or none that the project can import", () => {
  const { migration } = preset("import mimetools, Queue\nfrom UserDict import DictMixin\n", { "queue.py": "" });
  expect(migration.notes.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^mimetools is not in Python 3/),
    "Queue became queue, but the project's own queue.py hides that",
    "UserDict.DictMixin is gone from Python 3",
  ]);
});

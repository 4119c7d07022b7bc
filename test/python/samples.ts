/** Valid Python that uses every form of statement and expression. */
export const PYTHON_3 = String.raw`#!/usr/bin/env python
"""A docstring.

>>> import util
"""
from __future__ import annotations
import os.path, sys, pkg.sub as s
from . import (a,  # first
    b as c)
from pathlib import Path
__all__ = ["f", *a.__all__] + ["C"]
HERE = os.path.dirname(os.path.abspath(__file__))
for name in ["x", f"{HERE}/y"]:
    sys.path.insert(0, str(Path(HERE).parents[0] / name))
sys.path[:0] = [os.path.join(HERE, each) for each in ("p", "q")]
__path__ += [HERE + "/%s" % "z"]
try: import util; import pkg.sub
except* (A, B) as error: raise X from error
else: pass
finally: del a, b[0]
type Pair[T] = tuple[T, T]
@deco.rate(1, *a, k=2, **b)
async def f[T: int, *Ts, **P](a, /, b: "pkg.sub.T" = 1, *c: *Ts, d, **e) -> None:
    global g
    async with a as (x, y), b: await x
    async for i, *j in a, b: yield from (k async for k in i if k if not j)
    with (a as b, c as d,): return lambda x=1, *y: (z := x) if y else ...
class C(B, metaclass=M):
    n: int = 0x_ff + 1_0.5e-1_0j + .5 + 2_451_768.5416666666666666 + (1if a else 2)
    s = rb'\'' b"x", f"{pkg.sub.x!r:>{w}} {f"{a["k"]}"} {b=}", t"{a}"
    m = {**a, 1: 2}, {1, *b}, {k: v for k, v in a}, a[1:2, ::3, ...], a is not b not in c
match a:
    case C(x=1 | 2, y=[p, *q]) | {"k": pkg.sub.K, **r} as whole if p: pass
    case _: match = print = exec = type = 1
while a: assert a, \
    b
`;

export const PYTHON_2 = `# -*- coding: latin-1 -*-
import os, __.util
print "a", os.sep,
print >>f, \`a\`, ur'x', 0777L
print
exec "a" in b, c
def f(a, (b, c)=(1, 2)):
\tif a <> b: raise E, "m", tb
\ttry: async = nonlocal = 1
\texcept (A, B), error: print [x for x in 1, 2]
`;

const NAMES = new Set(
  (
    "Ellipsis False None NotImplemented True __build_class__ __debug__ __import__ abs aiter all anext any apply " +
    "ascii basestring bin bool breakpoint buffer bytearray bytes callable chr classmethod cmp compile complex " +
    "copyright credits delattr dict dir divmod enumerate eval exec execfile exit file filter float format " +
    "frozenset getattr globals hasattr hash help hex id input int intern isinstance issubclass iter len license " +
    "list locals long map max memoryview min next object oct open ord pow print property quit range raw_input " +
    "reduce reload repr reversed round set setattr slice sorted staticmethod str sum super tuple type unichr " +
    "unicode vars xrange zip"
  ).split(" "),
);

const EXCEPTIONS =
  /^(?:(?:Base)?Exception(?:Group)?|Stop(?:Async)?Iteration|GeneratorExit|SystemExit|KeyboardInterrupt|(?:Arithmetic|Assertion|Attribute|BlockingIO|BrokenPipe|Buffer|ChildProcess|Connection\w*|EOF|Environment|File(?:Exists|NotFound)|FloatingPoint|IO|Import|Indentation|Index|Interrupted|(?:Is|Not)ADirectory|Key|Lookup|Memory|ModuleNotFound|Name|NotImplemented|OS|Overflow|Permission|ProcessLookup|Recursion|Reference|Runtime|Standard|Syntax|System|Tab|Timeout|Type|UnboundLocal|Unicode\w*|Value|Windows|ZeroDivision)Error|(?:Bytes|(?:Pending)?Deprecation|Encoding|Future|Import|Resource|Runtime|Syntax|Unicode|User)?Warning)$/;

/** Whether Python 2 or 3 provides a name with no import. */
export function isBuiltIn(name: string): boolean {
  return NAMES.has(name) || EXCEPTIONS.test(name);
}

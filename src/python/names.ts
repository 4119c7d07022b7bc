/** Reserved in every Python. */
export const RESERVED = new Set(
  (
    "and as assert break class continue def del elif else except finally for from global if import in is lambda " +
    "not or pass raise return try while with yield"
  ).split(" "),
);

const RESERVED_IN_PYTHON_3 = new Set(["None", "True", "False", "nonlocal", "async", "await"]);
const ASCII_IDENTIFIER = /^[A-Za-z_]\w*$/;

export function isKeyword(word: string): boolean {
  return RESERVED.has(word) || RESERVED_IN_PYTHON_3.has(word);
}

export function isIdentifier(word: string): boolean {
  return ASCII_IDENTIFIER.test(word) || (/[^ -~]/.test(word) && /^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(word));
}

export function isDottedName(name: string): boolean {
  return name.split(".").every(isIdentifier);
}

export function parentName(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf(".")));
}

export function leafName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

export function topName(name: string): string {
  const dot = name.indexOf(".");
  return dot < 0 ? name : name.slice(0, dot);
}

export function joinNames(parent: string, child: string): string {
  return parent && child ? `${parent}.${child}` : parent || child;
}

/** Whether `name` is `ancestor` or lies inside it. */
export function isWithinName(name: string, ancestor: string): boolean {
  return name.startsWith(ancestor) && (name.length === ancestor.length || name[ancestor.length] === ".");
}

/** `a`, `a.b`, `a.b.c` for `a.b.c`. */
export function lineage(name: string): string[] {
  const names: string[] = [];
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) names.push(name.slice(0, dot));
  return name ? [...names, name] : names;
}

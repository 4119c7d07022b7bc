/** The values of an INI file by section and key, continuation lines joined with line ends. */
export function readIni(text: string): Map<string, Map<string, string>> {
  let section = new Map<string, string>();
  const sections = new Map([["", section]]);
  let key: string | undefined;
  for (const line of text.split(/\r\n?|\n/)) {
    const content = line.trim();
    const separator = content.search(/[=:]/);
    if (content === "" || content[0] === "#" || content[0] === ";") continue;
    if (key !== undefined && /^[ \t]/.test(line)) section.set(key, `${section.get(key)}\n${content}`);
    else if (content[0] === "[") {
      section = new Map();
      sections.set(content.slice(1, content.indexOf("]")), section);
      key = undefined;
    } else if (separator > 0) {
      key = content.slice(0, separator).trim();
      section.set(key, content.slice(separator + 1).trim());
    }
  }
  return sections;
}

/** A word as it must be typed into a shell. */
export function shellWord(word: string): string {
  if (process.platform === "win32") return /^[\w@+=:./\\-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Makes each `pkgtree migrate` that a text suggests work from the folder in which this command ran. */
export function withDirectory(text: string, directory: string | undefined): string {
  if (directory === undefined) return text;
  return text.replace(/\bpkgtree (?=migrate --)/g, () => `pkgtree -C ${shellWord(directory)} `);
}

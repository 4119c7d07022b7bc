import { Writable } from "node:stream";

/** The alternate screen, with no cursor and no wrapping; and the way back. */
export const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
export const LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";

/**
 * Takes whole frames from Ink, and paints the lines that changed. Ink's own writer would clear the terminal, with the
 * user's scrollback, for every frame as tall as the window, and draw nothing where the variable CI is set.
 */
export class Screen extends Writable {
  private painted: string[] = [];
  private isOpen = true;

  constructor(private readonly terminal: NodeJS.WriteStream) {
    super({ decodeStrings: false });
    terminal.on("resize", this.onResize);
    terminal.write(ENTER);
  }

  get columns(): number {
    return this.terminal.columns || 80;
  }

  get rows(): number {
    return this.terminal.rows || 24;
  }

  override _write(frame: string, _encoding: string, done: () => void): void {
    if (this.isOpen && frame !== "") {
      const lines = frame.split("\n").slice(0, this.rows);
      let output = this.painted.length === 0 ? "\x1b[2J" : "";
      for (let row = 0; row < Math.max(lines.length, this.painted.length); row++) {
        if (lines[row] !== this.painted[row]) output += `\x1b[${row + 1};1H\x1b[2K${lines[row] ?? ""}`;
      }
      this.painted = lines;
      if (output) this.terminal.write(output);
    }
    done();
  }

  /** Gives the terminal back as it was. It may be called more than once. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.terminal.off("resize", this.onResize);
    this.terminal.write(LEAVE);
  }

  private readonly onResize = (): void => {
    this.painted = [];
    this.emit("resize");
  };
}

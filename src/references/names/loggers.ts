import { ancestryOf, type Module, sourceFileOf } from "../../resolve/module.js";
import type { Flow } from "../values/flow.js";
import type { StringRole } from "./landmarks.js";
import { LOGS_BY_NAME } from "./logs-by-name.js";
import { isPosition } from "./string-name.js";

/** Knows which loggers take their names from their modules, and so are renamed with them. */
export class Loggers {
  private readonly byFile = new Map<string, boolean>();
  private readonly byModule = new Map<Module, boolean>();

  constructor(private readonly flow: Flow<StringRole>) {}

  /** The innermost module around a logger's name in which any logger is named after its module. */
  followedBy(module: Module): Module | undefined {
    return ancestryOf(module).findLast((each) => this.logsByName(each));
  }

  logsByName(module: Module): boolean {
    let logs = this.byModule.get(module);
    if (logs === undefined) {
      const own = sourceFileOf(module);
      const isInside = (file: string) =>
        file === own || module.portions.some((folder) => file.startsWith(`${folder}/`));
      logs = this.flow.base.files.some((file) => isInside(file) && this.fileLogsByName(file));
      this.byModule.set(module, logs);
    }
    return logs;
  }

  private fileLogsByName(file: string): boolean {
    const logs =
      this.byFile.get(file) ??
      (LOGS_BY_NAME.test(this.flow.base.bytesOf(file).toString("latin1")) || this.hasHelper(file));
    this.byFile.set(file, logs);
    return logs;
  }

  private hasHelper(file: string): boolean {
    const { flow } = this;
    const isPassedOn = (bytes: Buffer, at: number) => /(?:\(| = )$/.test(bytes.toString("latin1", at - 3, at));
    const offsets = ["__name__", "__package__", "__spec__"].flatMap((own) =>
      flow.base.offsetsOf(own, file, isPassedOn),
    );
    return offsets.some((offset) => {
      const code = flow.base.codeOf(file);
      const own = code.expressionAt(offset);
      const node = own && code.text(own) === "__spec__" ? code.expressionAt(own.end) : own;
      const endings = node ? flow.from({ code, node }, { isLoose: false }) : [];
      return endings.some((ending) => isPosition(ending, "logger") && ending.at.prefix === "");
    });
  }
}

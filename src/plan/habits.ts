import { wordsOf } from "./words.js";

/** The shape of a module's code. Modules that play one role are alike in it, whatever their subjects. */
export interface Habits {
  /** Its classes and their bases. */
  lineage: Set<string>;
  /** The last word of each class's name: the `Handler` of `FileHandler`. */
  kinds: Set<string>;
  functions: Set<string>;
  parameters: Set<string>;
  /** Lines that another module may have word for word. */
  lines: Set<string>;
  /** The words and years of its opening comment, which name its authors. */
  credits: Set<string>;
  /** What a framework makes of it. */
  role: string | undefined;
}

/** The first row that fits gives the role, which is also the usual name of a package of such modules. */
const ROLES: [string, RegExp][] = [
  ["models", /^class \w+\((?:(?:models|db|ndb|peewee)\.Model|SQLModel)\b|^ +__tablename__ =/m],
  ["forms", /^class \w+\((?:forms\.(?:Model)?Form|FlaskForm)\b/m],
  ["serializers", /^class \w+\(serializers\.\w*Serializer\b/m],
  ["schemas", /^class \w+\((?:ma|marshmallow)\.\w*Schema\b/m],
  ["views", /^@\w+\.route\(|^@(?:router|app|bp)\.(?:get|post|put|delete)\(|^class \w+\([\w.]*(?:View|ViewSet)\)/m],
  ["handlers", /^class \w+\([\w.]*\bRequestHandler\)/m],
  ["tasks", /^@(?:shared_task|(?:app|celery)\.task)\b/m],
  ["commands", /^@(?:click|cli|app)\.(?:command|group)\b/m],
  ["spiders", /^class \w+\((?:scrapy\.Spider|CrawlSpider)\)/m],
  ["dialogs", /^class \w+\((?:(?:QtWidgets\.)?QDialog|wx\.Dialog)\b/m],
];
const SHORTEST_LINE = 9;

/** `heading` is the comment that opens the file, and `text` the rest. */
export function habitsOf(heading: string, text: string): Habits {
  const classes = [...text.matchAll(/^class (\w+)(?:\(([^)]{0,400})\))?/gm)];
  const functions = [...text.matchAll(/\bdef (\w+)\(([^)]{0,2000})/g)];
  const namesIn = (list: string | undefined, name: RegExp) => list?.match(name) ?? [];
  const bases = classes.flatMap(([, , list]) => namesIn(list, /\b\w+(?=\s*(?:[,[]|$))/g));
  return {
    lineage: new Set([...classes.map(([, name]) => name as string), ...bases.filter((base) => base !== "object")]),
    kinds: new Set(classes.flatMap(([, name]) => wordsOf(name as string).slice(-1))),
    functions: new Set(functions.map(([, name]) => name as string)),
    parameters: new Set(functions.flatMap(([, , list]) => namesIn(list, /(?<=(?:^|,)[\s*]{0,40})\w+/g))),
    lines: new Set(text.split("\n").flatMap((line) => (line.trim().length < SHORTEST_LINE ? [] : line.trim()))),
    credits: new Set([...wordsOf(heading), ...namesIn(heading, /\b(?:19|20)\d\d\b/g)]),
    role: ROLES.find(([, sign]) => sign.test(text))?.[0],
  };
}

// In a file of lives, finds which units failed, and of what.
import type { LifeStatus } from "../lives/data";
import { proposeColumn } from "./columns";
import { labelOf } from "./names";
import { isMissing, roughNumber } from "./numbers";
import type { LivesSource } from "./read-lives";
import { listed, shown } from "./source";
import type { Table } from "./table";

/** Tried in this order, since "left censored" and "not failed" hold the words of other statuses. */
const WORDS: [LifeStatus, RegExp][] = [
  ["left", /^(l|lc|left(.?censor\w*)?)$/],
  ["interval", /^(i|ic|interval(.?censor\w*)?)$/],
  [
    "running",
    /^([scr]|rc|\+|right|(right.?)?cens(or\w*)?|susp(en\w*)?|surviv\w*|(still.)?(running|working|alive|operating|in.service)|ok|intact|run.?outs?|withdrawn|(not?|non|un).?fail\w*)$/,
  ],
  ["failed", /^(f|fail(s|ed|ures?)?|exact|event|uncensored|dead|death|died|broken?|fractured?)$/],
];
const [YES, NO] = [/^(1|true|yes|y)$/, /^(0|false|no|n)$/];

export const FAILED_TITLE = /fail|dead|death|died|broke/i;
export const RUNNING_TITLE = /^c$|cens|susp|surviv|running|alive|working|run.?out|\b(not|non|un).?fail/i;
const STATUS_TITLE = /status|state|event|outcome|result|^(delta|δ|f ?(\/|or) ?s)$/i;
export const MODE_TITLE = /(\b|_|failure)(modes?|causes?|mechanism|reason)\b|fail\w*[ _]?type/i;
/** A column with more different values than this is no status, unless it names the modes too. */
const MOST_CODES = 8;

/** The status that a word in lower case stands for, if it is a known one. */
export function meaningOf(word: string): LifeStatus | undefined {
  return WORDS.find(([, pattern]) => pattern.test(word))?.[0];
}

const isBinary = (word: string): boolean => YES.test(word) || NO.test(word);

/** The column that is most like a status. It may be the column of failure modes. */
export function statusColumn(source: LivesSource, table: Table, free: number[], mode?: number): number | undefined {
  const scores = free.map((i) => likenessToStatus(source, table, i, i === mode));
  const best = free.filter((_, j) => scores[j] > LIKENESS.none && scores[j] === Math.max(...scores));
  const [status] = best;
  if (best.length > 1) {
    const titles = best.map((i) => table.title(i)).join(", ");
    proposeColumn(source, table, "status", status, `each of ${titles} may say which units failed.`);
  }
  if (status === undefined || status === mode) return status;
  const isCount = table.hasTitle(status, FAILED_TITLE) && table.cells(status).some((cell) => roughNumber(cell) > 2);
  if (!isCount || table.numericColumns([status]).length === 0) return status;
  const doubt =
    `${table.title(status)} seems to count failures. Survivors then need rows or a column of their own, and failures ` +
    "that were only found at an inspection need a lower and an upper age.";
  return proposeColumn(source, table, "count", status, doubt);
}

/** How surely a column is a status. A title and known values together count for more than either alone. */
const LIKENESS = { none: 0, faint: 1, modeWithSurvivors: 2, titleOrWord: 3, allWords: 4, titleAndValues: 5 };

function likenessToStatus(source: LivesSource, table: Table, column: number, isMode: boolean): number {
  const words = [...new Set(table.words(column))];
  const isSurvivor = (word: string): boolean =>
    word === "0" || isMissing(source, word) || meaningOf(word) === "running";
  if (isMode) return words.some(isSurvivor) ? LIKENESS.modeWithSurvivors : LIKENESS.none;
  const values = words.filter((word) => word !== "");
  if (values.length === 0) return table.hasTitle(column, STATUS_TITLE) ? LIKENESS.faint : LIKENESS.none;
  if (values.length > MOST_CODES) return LIKENESS.none;
  const isTitled = [STATUS_TITLE, FAILED_TITLE, RUNNING_TITLE].some((title) => table.hasTitle(column, title));
  // A lone letter may be a lot's name, or a unit of measurement.
  const hasWord = values.some((word) => word.length > 2 && meaningOf(word));
  const isWorded = values.every(meaningOf) && (isTitled || hasWord || values.includes("f"));
  if (isWorded || (isTitled && values.every(isBinary))) return isTitled ? LIKENESS.titleAndValues : LIKENESS.allWords;
  if (isTitled || hasWord) return LIKENESS.titleOrWord;
  const isCoded = values.includes("0") && values.every((word) => /^(-1|[0-3])$/.test(word));
  return values.length > 1 && (isCoded || values.every(isBinary)) ? LIKENESS.faint : LIKENESS.none;
}

/** Each row's status. Where the meaning of a value is in doubt, the user is asked to confirm the likeliest. */
export function statusesIn(source: LivesSource, table: Table, column: number, isMode: boolean): LifeStatus[] {
  const [words, title] = [table.words(column), String(table.names[column])];
  const values = [...new Set(words)];
  const codes = new Map(
    Object.entries(source.options.codes ?? {}).map(([code, status]) => [labelOf(code).toLowerCase(), status]),
  );
  const isReversed = RUNNING_TITLE.test(title);
  const sure = (word: string): LifeStatus | undefined => {
    // Beside S for suspended, C may stand for complete.
    if (word === "c" && values.includes("s") && !values.includes("f")) return undefined;
    if (isMode) return word.length <= 1 || isMissing(source, word) ? undefined : (meaningOf(word) ?? "failed");
    if (!values.every((value) => value === "" || isBinary(value))) return meaningOf(word);
    // Under "censored", some programs write 1 for a survivor, and others for a failure.
    const isClear = /\d/.test(word) ? !isReversed && STATUS_TITLE.test(title) : isReversed || /event/i.test(title);
    return word !== "" && (isClear || (!isReversed && FAILED_TITLE.test(title))) ? likely(word) : undefined;
  };
  const likely = (word: string): LifeStatus => {
    // R's survival package also takes 1 for a survivor and 2 for a failure.
    if (!isMode && values.length === 2 && values.includes("1") && values.includes("2"))
      return word === "2" ? "failed" : "running";
    if (isBinary(word)) return YES.test(word) === isReversed ? "running" : "failed";
    if (word === "-1") return "left";
    const others = values.filter((value) => value !== word).map(meaningOf);
    if (!isMode && others.includes("failed")) return "running";
    if (!isMode && others.includes("running")) return "failed";
    return meaningOf(word) ?? (isMissing(source, word) || word === "end" ? "running" : "failed");
  };
  const meanings = new Map(values.map((word) => [word, codes.get(word) ?? sure(word)]));
  const doubtful = values.filter((word) => meanings.get(word) === undefined).sort();
  if (doubtful.length > 0) {
    const guesses = Object.fromEntries(doubtful.map((word) => [word, likely(word)]));
    source.ask(
      `under ${table.title(column)}, it is not certain which of ${listed(doubtful)} mark a failure, and which a unit ` +
        'that was still running. Give each as "failed" or "running" in the option codes, or pass status: false if this column is no status.',
      { status: table.option(column), codes: { ...source.options.codes, ...guesses } },
      table.lineOf(words.findIndex((word) => doubtful.includes(word))),
    );
  }
  const readings = values
    .sort()
    .slice(0, MOST_CODES)
    .map((word) => `${shown(word)} as ${meanings.get(word)}`);
  source.report.push(`Under ${table.title(column)}, read ${readings.join(", ")}.`);
  return words.map((word) => meanings.get(word) as LifeStatus);
}

/** Each row's failure mode, with spellings that differ only in case taken as the first of them in sorted order. */
export function modesIn(source: LivesSource, table: Table, column: number): (string | undefined)[] {
  const cells = table.cells(column);
  const names = [...new Set(cells)]
    .filter((cell) => !isMissing(source, cell))
    .map(labelOf)
    .sort();
  const spellings = new Map(names.toReversed().map((name) => [name.toLowerCase(), name]));
  return cells.map((cell) => spellings.get(labelOf(cell).toLowerCase()));
}

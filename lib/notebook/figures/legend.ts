import { sum } from "../../numerics/grid";
import type { Json } from "./data";
import type { Panel } from "./panel";
import { CHARACTER_WIDTH } from "./style";

const ENTRY_HEIGHT = 20;
const SWATCH_WIDTH = 50;

/** The colour of each name in a panel's legend. */
export function legendOf({ traces }: Panel): Map<string, string> {
  const colorOf = (trace: Json): string =>
    String(((trace.line ?? trace.marker) as Json | undefined)?.color ?? trace.fillcolor);
  const listed = traces.filter((trace) => trace.showlegend !== false);
  return new Map(listed.toReversed().map((trace) => [String(trace.name), colorOf(trace)]));
}

/** Panels can share a legend if a name has one colour throughout, and no two panels use a colour for different names. */
export function canShareLegend(panels: readonly Panel[]): boolean {
  const legends = panels.map(legendOf);
  const fitsInto = (a: Map<string, string>, b: Map<string, string>): boolean =>
    [...a].every(([name, color]) => (b.has(name) ? b.get(name) === color : ![...b.values()].includes(color)));
  return legends.every((a) => legends.every((b) => fitsInto(a, b)));
}

/** The height in pixels of a legend whose entries flow across a width; Plotly gives wrapped entries equal columns. */
export function legendHeight(names: readonly string[], width: number): number {
  if (names.length === 0) return 0;
  const widths = names.map((name) => SWATCH_WIDTH + CHARACTER_WIDTH * name.length);
  const fitsOneLine = sum(widths) <= width;
  const perLine = fitsOneLine ? names.length : Math.max(1, Math.floor(width / Math.max(...widths)));
  return 10 + ENTRY_HEIGHT * Math.ceil(names.length / perLine);
}

/** Lists each name once in each legend, and lets a click on it toggle all the traces of that name. */
export function listOnce(traces: readonly Json[]): Json[] {
  const listed = new Set<string>();
  return traces.map((trace) => {
    const legendgroup = `${trace.legend ?? ""}${trace.name}`;
    const showlegend = trace.showlegend !== false && !listed.has(legendgroup);
    if (showlegend) listed.add(legendgroup);
    return { ...trace, legendgroup, showlegend };
  });
}

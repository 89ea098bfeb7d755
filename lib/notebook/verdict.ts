import { displayHtml, type Rendered } from "./output";
import { htmlText } from "./text";

const TONES = {
  good: { symbol: "✓", color: "#009e73" },
  bad: { symbol: "✗", color: "#d55e00" },
  differs: { symbol: "≠", color: "#e67e00" },
  copied: { symbol: "≡", color: "#888888" },
  neutral: { symbol: "○", color: "#888888" },
};

/** Shows a verdict under its evidence. The symbol carries the tone where the colour is stripped or not seen. */
export function showVerdict(tone: keyof typeof TONES, headline: string, detail: string, evidence?: Rendered): void {
  const { symbol, color } = TONES[tone];
  const style = `border-left:4px solid ${color};padding:4px 10px;margin-bottom:6px`;
  const html = `<div style="${style}"><b>${symbol} ${htmlText(headline)}</b> ${htmlText(detail)}</div>`;
  const text = `${symbol} ${headline} ${detail}`.trimEnd();
  displayHtml(evidence ? { text: `${evidence.text}\n${text}`, html: evidence.html + html } : { text, html });
}

/** Shows a check's verdict, and stops the cell if it failed. */
export function concludeCheck(passed: boolean, headline: string, detail: string, evidence?: Rendered): void {
  showVerdict(passed ? "good" : "bad", headline, detail, evidence);
  if (!passed) throw new Error(`Check failed. ${headline} ${detail}`);
}

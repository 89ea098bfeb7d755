import { type MimeBundle, type Output, PROGRESS_MIME } from "../../../notebook/output";

/** The format in which JupyterLab shows text as an error. */
const ERROR_MIME = "application/vnd.jupyter.stderr";

/** Keeps what a function prints and shows, so that all of it can replace an earlier output at once. */
export class Recording {
  private readonly shown: { bundle: MimeBundle; stream?: string }[] = [];

  static errorBundle(text: string): MimeBundle {
    return { [ERROR_MIME]: text, "text/plain": text };
  }

  write(stream: string, text: string): void {
    const earlier = this.shown.at(-1)?.stream === stream ? this.shown.pop()!.bundle["text/plain"] : "";
    const all = `${earlier}${text}`;
    this.shown.push({ stream, bundle: stream === "stderr" ? Recording.errorBundle(all) : { "text/plain": all } });
  }

  show(bundle: MimeBundle | Promise<MimeBundle>): Output {
    if (bundle instanceof Promise) throw new TypeError("interact: a promised output can't be shown under controls.");
    const entry = { bundle };
    this.shown.push(entry);
    return {
      update: (next) => {
        entry.bundle = next;
      },
    };
  }

  /** Progress bars are left out, because the work is over before they could be seen. */
  bundles(): MimeBundle[] {
    return this.shown.map(({ bundle }) => bundle).filter((bundle) => !(PROGRESS_MIME in bundle));
  }
}

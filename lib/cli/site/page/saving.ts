// A kernel ends with its page, so saved controls could never work again. The file gets the figure at their starting
// values instead, as jupyter/jupyter_server_config.py arranges in JupyterLab.
import type { Notebook, Output } from "../../notebook-file";
import type { Contents } from "./jupyterlite";

function withoutControls(notebook: Notebook): Notebook {
  const asSaved = (output: Output): Output => {
    const saved = output.metadata?.shockwear?.saved;
    return saved ? { ...output, data: saved, metadata: {} } : output;
  };
  const cells = notebook.cells?.map((cell) => (cell.outputs ? { ...cell, outputs: cell.outputs.map(asSaved) } : cell));
  return { ...notebook, cells };
}

export function saveWithoutControls(contents: Contents): void {
  const save = contents.save.bind(contents);
  contents.save = (path, options) => {
    const isNotebook = options?.type === "notebook" && options.format === "json" && options.content;
    return save(path, isNotebook ? { ...options, content: withoutControls(options.content as Notebook) } : options);
  };
}
